"""A derivation over clauses, in sentences."""

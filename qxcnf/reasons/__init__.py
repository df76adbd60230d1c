"""From a conflict to a short derivation."""

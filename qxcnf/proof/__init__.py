"""LRAT proofs: writing them, reading them, and checking them with no solver."""

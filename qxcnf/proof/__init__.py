"""Evidence, checked with no solver: LRAT proofs, and witnesses of minimality."""

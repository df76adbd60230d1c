"""The only importer of PySAT: solvers with selectors, proofs and hitting sets."""

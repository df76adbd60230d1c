"""Formulas in CNF, GCNF and WCNF."""

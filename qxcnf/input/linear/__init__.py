"""Linear constraints: reading OPB and WBO, and PySAT's `p cnf+` lines."""

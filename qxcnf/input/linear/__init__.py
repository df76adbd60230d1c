"""Linear constraints: OPB and WBO, PySAT's `p cnf+` lines, and their encoding as clauses."""

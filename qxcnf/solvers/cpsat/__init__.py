"""OR-Tools' CP-SAT, which takes inequalities and CPMpy's expressions as they stand."""

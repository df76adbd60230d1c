"""Counting: refuting "49 shifts, and room for 40", which resolution cannot do in time (Haken).

A *bound* says that some clauses allow at least, or at most, k of some literals. A *shortage* is a
set of *demands* (at least) that add up to more than the *supplies* (at most) over their literals.

It is sound for two reasons, and nothing else here needs to be right:

- Every bound is proved. It is a clause, or a clique in which each pair is a binary clause, or a
  solver has refuted its constraint together with a counter for k + 1 (`bounds.py`).
- `Shortage.adds_up` does the arithmetic of each shortage, before `census.py` hands it on.

Counting never says "satisfiable". Where a flow meets all demands, it only gives the solver
literals to assume (`solver.py`).
"""

"""Counting: refuting "784 hours of work, and 700 to give", which resolution cannot do in time.

A *bound* says that some clauses allow a weighted sum of literals to be at most a limit. A
*shortage* is a sum of bounds, each times a whole number, that no assignment can meet.

It is sound for two reasons, and nothing else here needs to be right:

- Every bound in a shortage is proved. It is a clause, a clique in which each pair is excluded, or
  was read from the clauses of a constraint and then proved from them (`bounds.py`).
- `Shortage.adds_up` does the arithmetic in whole numbers, before `shortages.py` hands it on.

So HiGHS, which works in floating point, is never believed. Its ray only suggests multipliers, and
its point only gives the solver literals to assume (`solver.py`).
"""

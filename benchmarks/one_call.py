"""One call of CaDiCaL with its defaults on a clean CNF file: the least that an answer costs."""

import os
import sys

import pysolvers

solver = pysolvers.cadical195_new()
with open(sys.argv[1], "rb") as file:
    next(file)
    for line in file:
        pysolvers.cadical195_add_cl(solver, list(map(int, line.split()[:-1])))
is_satisfiable = pysolvers.cadical195_solve(solver, [], 0)
print("s SATISFIABLE" if is_satisfiable else "s UNSATISFIABLE", flush=True)
os._exit(0)

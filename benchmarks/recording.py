"""What `qxcnf run` adds to a script that builds a million clauses, in four styles."""

import sys

from benchmarks.timing import QXCNF, heading, row, timed

_START = """\
from itertools import combinations
from pysat.formula import CNF
from pysat.solvers import Glucose3

N = 127
solver, clauses, cnf = Glucose3(), [], CNF()

def cell(row, column):
    return row * N + column + 1

def at_most_one(literals):
    for a, b in combinations(literals, 2):
        clauses.append([-a, -b])
"""
_LOOPS = "for r in range(N):\n    for c, d in combinations(range(N), 2):\n        "
_HAND_OVER = "for clause in clauses:\n    solver.add_clause(clause)"
STYLES = {
    "straight to the solver": f"{_LOOPS}solver.add_clause([-cell(r, c), -cell(r, d)])",
    "a list": f"{_LOOPS}clauses.append([-cell(r, c), -cell(r, d)])\n{_HAND_OVER}",
    "a CNF": f"{_LOOPS}cnf.append([-cell(r, c), -cell(r, d)])\nsolver.append_formula(cnf)",
    "a helper": "for r in range(N):\n    at_most_one([cell(r, c) for c in range(N)])\n"
    + _HAND_OVER,
}


def run(_instances, settings):
    yield "Seconds / peak MB. The last column has a conflict added, and ends with its reason.\n"
    yield heading("style", "python", "qxcnf run", "time", "memory", "with a conflict")
    path = settings.scratch / "script.py"
    command = [*QXCNF, "run", "--python", sys.executable, path]
    for style, source in STYLES.items():
        path.write_text(f"{_START}{source}\nsolver.solve()\n")
        plain, recorded = timed([sys.executable, path], settings), timed(command, settings)
        path.write_text(f"{_START}{source}\nsolver.solve([1, 2])\n")
        explained = timed(command, settings, also_done="cannot hold")
        cells = [f"{each} / {each.megabytes:.0f}" for each in (plain, recorded, explained)]
        ratios = [recorded.seconds / plain.seconds, recorded.megabytes / plain.megabytes]
        yield row(style, *cells[:2], *(f"{ratio:.1f}×" for ratio in ratios), cells[2])

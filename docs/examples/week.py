from pysat.card import CardEnc
from pysat.formula import CNF, IDPool
from pysat.solvers import Solver

NURSES, DAYS = ["ann", "bob", "cy"], range(4)
AWAY = {"ann": (1, 2), "bob": (0, 1)}  # the day of leaving, and the day of being back

pool, cnf = IDPool(), CNF()
works = {(nurse, day): pool.id((nurse, day)) for nurse in NURSES for day in DAYS}
for day in DAYS:
    on_duty = [works[nurse, day] for nurse in NURSES]
    cnf.extend(CardEnc.atleast(on_duty, 2, vpool=pool))
for nurse in NURSES:
    cnf.extend(CardEnc.atmost([works[nurse, day] for day in DAYS], 3, vpool=pool))
for nurse, (leaves, is_back) in AWAY.items():
    for day in range(leaves, is_back + 1):
        cnf.append([-works[nurse, day]])
print("a roster" if Solver(bootstrap_with=cnf).solve() else "no roster")

"""Shortages whose demand reaches its limit only through linking clauses, at five sizes each."""

import re
from itertools import combinations, product

from pysat.card import CardEnc, EncType
from pysat.formula import IDPool

from benchmarks.timing import QXCNF, heading, row, timed
from qxcnf import build_formula, write_formula


def berths(ships):
    """Each ship docks at some tide, and then needs a deep berth. There is one ship too many."""
    pool = IDPool()
    quays = 3
    tides = (ships - 1) // quays
    ships = quays * tides + 1
    rules = {}
    for ship in range(ships):
        docks = [pool.id(("docks", ship, tide)) for tide in range(tides)]
        rules[f"arrive {ship}"] = CardEnc.equals(docks, 1, vpool=pool, encoding=EncType.seqcounter)
        at = [[pool.id(("at", ship, t, quay)) for quay in range(quays + 1)] for t in range(tides)]
        rules[f"needs berth {ship}"] = [[-dock, *row] for dock, row in zip(docks, at, strict=True)]
        rules[f"too shallow {ship}"] = [[-row[quays]] for row in at]
    for tide, quay in product(range(tides), range(quays + 1)):
        users = [pool.id(("at", ship, tide, quay)) for ship in range(ships)]
        rules[f"berth {quay} tide {tide}"] = CardEnc.atmost(
            users, 1, vpool=pool, encoding=EncType.seqcounter
        )
    return build_formula(rules, names=pool)


def licences(jobs):
    """A job that runs holds a seat, and a seat takes one of the two licences of its slot."""
    pool = IDPool()
    slots = (jobs - 1) // 2
    jobs = 2 * slots + 1
    rules = {}
    for job in range(jobs):
        runs = [pool.id(("runs", job, slot)) for slot in range(slots)]
        rules[f"run job {job}"] = [runs]
        rules[f"seat job {job}"] = [
            [-runs[slot], pool.id(("seat", job, slot))] for slot in range(slots)
        ]
        rules[f"licence job {job}"] = [
            [-pool.id(("seat", job, slot)), *(pool.id(("key", job, slot, k)) for k in range(2))]
            for slot in range(slots)
        ]
    for slot, key in product(range(slots), range(2)):
        holders = [pool.id(("key", job, slot, key)) for job in range(jobs)]
        rules[f"key {key} slot {slot}"] = [[-a, -b] for a, b in combinations(holders, 2)]
    return build_formula(rules, names=pool)


# From about 5,000 to about 500,000 clauses.
SIZES = {berths: (31, 55, 97, 172, 301), licences: (21, 31, 47, 69, 101)}


def run(_instances, settings):
    yield heading("model", "clauses", "explain", "has the sum", "mus")
    path = settings.scratch / "linked.cnf"
    for model, sizes in SIZES.items():
        for size in sizes:
            if not re.search(settings.match, f"{model.__name__}-{size}"):
                continue
            formula = model(size)
            write_formula(formula, path)
            reason = timed([*QXCNF, "explain", path], settings)
            has_sum = f"ask for {size} in all" in " ".join(reason.output.split())
            search = timed([*QXCNF, "mus", path], settings)
            yield row(model.__name__, len(formula.clauses), reason, has_sum, search)

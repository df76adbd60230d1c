"""Formulas made of counts: small random ones, and over-constrained models of three domains."""

import random
from itertools import chain, combinations, product

from pysat import pb
from pysat.card import CardEnc, EncType
from pysat.formula import IDPool

from qxcnf import build_formula

ENCODINGS = ["pairwise", "seqcounter", "sortnetwrk", "cardnetwrk", "bitwise", "ladder"]
ENCODINGS += ["totalizer", "mtotalizer", "kmtotalizer"]
WEIGHTED_ENCODINGS = ["best", "bdd", "seqcounter", "sortnetwrk", "adder", "binmerge"]
WEIGHTED_ENCODINGS = [
    f"weighted {name}" for name in [*WEIGHTED_ENCODINGS, "watchdog", "totalizer", "mixedradix"]
]
FLAWS = ["none", "none", "dropped", "changed", "shared helpers"]


def at_most(literals, limit, pool, name):
    if limit != 1 and name in ("pairwise", "bitwise", "ladder"):  # they encode only a limit of 1
        return [[-x for x in some] for some in combinations(literals, limit + 1)]
    if name == "ladder":  # PySAT's ladder also demands one
        literals = [*literals, pool.id()]
    return CardEnc.atmost(literals, limit, vpool=pool, encoding=getattr(EncType, name)).clauses


def at_least(literals, limit, pool, name):
    return at_most([-x for x in literals], len(literals) - limit, pool, name)


def random_grid(seed, encoding, flaw="none"):
    """Rows that demand and columns that supply, with a total that is short, exact or ample."""
    rng = random.Random(seed)
    height, width = rng.randint(3, 4), rng.randint(3, 5)
    signs = [1, -1] if seed % 2 else [1]
    cells = [[(r * width + c + 1) * rng.choice(signs) for c in range(width)] for r in range(height)]
    pool = IDPool(start_from=height * width + 1)
    limits = [rng.randint(1, 2) for _ in range(width)]
    needs = [1] * height
    while sum(needs) < min(sum(limits) + rng.choice([-1, 0, 1, 2]), height * (width - 1)):
        needs[rng.choice([r for r in range(height) if needs[r] < width - 1])] += 1
    groups = {}
    for r, row in enumerate(cells):
        groups[f"row {r}"] = at_least(row, needs[r], pool, encoding)
        if rng.random() < 0.3:
            groups[f"row {r}"] += at_most(row, needs[r], pool, encoding)
    first_helper = pool.top + 1
    for c, column in enumerate(zip(*cells, strict=True)):
        own = IDPool(start_from=first_helper) if flaw == "shared helpers" else pool
        groups[f"column {c}"] = at_most(list(column), limits[c], own, encoding)
    for at, cell in enumerate(rng.sample(list(chain(*cells)), rng.randint(0, 3))):
        groups[f"fixed {at}"] = [[cell * rng.choice([1, -1, -1])]]
    return with_flaw(groups, flaw, seed, rng)


def weighs_at_most(terms, limit, pool, name="weighted totalizer"):
    """Weights may be negative."""
    limit -= sum(weight for _, weight in terms if weight < 0)
    literals = [literal if weight > 0 else -literal for literal, weight in terms]
    weights = [abs(weight) for _, weight in terms]
    kind = getattr(pb.EncType, name.split()[1])
    return pb.PBEnc.atmost(literals, weights, limit, vpool=pool, encoding=kind).clauses


def random_bins(seed, encoding, flaw):
    """Items for bins that are too small, fit exactly, or are ample. Odd seeds negate variables."""
    rng = random.Random(seed)
    sizes = [rng.randint(1, 6) for _ in range(5)]
    bins = range(2)
    signs = [1, -1] if seed % 2 else [1]
    cells = [[(2 * item + b + 1) * rng.choice(signs) for b in bins] for item in range(len(sizes))]
    total = sum(sizes) + [-1, -2, 0, -3, 0, 2][seed % 6]
    pool = IDPool(start_from=2 * len(sizes) + 1)
    groups = {f"item {item}": [list(row)] for item, row in enumerate(cells)}
    for b, room in enumerate([total // 2, total - total // 2]):
        own = IDPool(start_from=2 * len(sizes) + 1) if flaw == "shared helpers" else pool
        terms = [
            (abs(r[b]), size if r[b] > 0 else -size) for r, size in zip(cells, sizes, strict=True)
        ]
        limit = room + sum(weight for _, weight in terms if weight < 0)
        groups[f"bin {b}"] = weighs_at_most(terms, limit, own, encoding)
    return with_flaw(groups, flaw, seed, rng)


def random_model(seed, encoding, flaw):
    return (random_grid if encoding in ENCODINGS else random_bins)(seed, encoding, flaw)


def with_flaw(groups, flaw, seed, rng):
    weighted = [clauses for label, clauses in groups.items() if label.startswith("bin")]
    for clauses in weighted or rng.sample(list(groups.values()), 2):
        if flaw == "dropped":
            clauses.pop(rng.randrange(len(clauses)))
        elif flaw == "changed":
            clause = rng.choice(clauses)
            clause[rng.randrange(len(clause))] *= -1
    background = {
        label: groups.pop(label) for label in list(groups) if rng.random() < 0.1 * (seed % 3)
    }
    return build_formula(groups, background=background)


def gates():
    """22 flights at one hour, and 21 gates. Wide bodies fit only some, and one gate is shut."""
    pool = IDPool()
    at = {(f, g): pool.id((f"flight{f}", f"gate{g}")) for f, g in product(range(22), range(22))}
    rules = {}
    for f in range(22):
        fitting = [at[f, g] for g in range(22) if f % 4 or g % 2]
        rules[f"park flight {f}"] = [fitting]
    for g in range(22):
        rules[f"gate {g} takes one"] = at_most([at[f, g] for f in range(22)], 1, pool, "bitwise")
    rules["gate works"] = [[-at[f, 8]] for f in range(22)]
    return build_formula(rules, names=pool)


def replicas():
    """17 shards with 3 copies each, on 10 disks that hold 5. The variables say "is absent"."""
    pool = IDPool()
    has = {(s, d): -pool.id(("absent", s, d)) for s, d in product(range(17), range(10))}
    copies = {
        f"shard {s} has 3 copies": at_least([has[s, d] for d in range(10)], 3, pool, "sortnetwrk")
        for s in range(17)
    }
    disks = {
        f"disk {d}": at_most([has[s, d] for s in range(17)], 5, pool, "kmtotalizer")
        for d in range(10)
    }
    return build_formula(copies, background=disks, names=pool)


def referees():
    """30 matches in 5 rounds need 2 referees each. Of 14 referees, 3 miss round 2."""
    pool = IDPool()
    does = {(r, m): pool.id((f"ref{r}", f"match{m}")) for r, m in product(range(14), range(30))}
    rules = {}
    for m in range(30):
        team = [does[r, m] for r in range(14)]
        rules[f"match {m} has 2"] = CardEnc.equals(team, 2, vpool=pool, encoding=EncType.mtotalizer)
    for r in range(14):
        rules[f"season of ref {r}"] = at_most([does[r, m] for m in range(30)], 5, pool, "totalizer")
        for day in range(5):
            matches = [does[r, m] for m in range(6 * day, 6 * day + 6)]
            rules[f"ref {r} once in round {day}"] = at_most(matches, 1, pool, "pairwise")
    for r in (1, 5, 9):
        rules[f"ref {r} is away"] = [[-does[r, m]] for m in range(12, 18)]
    return build_formula(rules, names=pool)


def assignment(things, sizes, places, room, pool, kind, encoding):
    """Each thing needs a place, and no place holds more than its room."""
    at = {(thing, place): pool.id((thing, place)) for thing in things for place in places}
    rules = {f"assign {thing}": [[at[thing, place] for place in places]] for thing in things}
    for place in places:
        terms = [(at[thing, place], size) for thing, size in zip(things, sizes, strict=True)]
        rules[f"{kind} {place}"] = weighs_at_most(terms, room, pool, encoding)
    return rules


def lorries():
    """18 pallets of 121 tonnes in all, and 5 lorries that carry 24."""
    pool = IDPool()
    sizes = [5, 7, 9, 4, 11, 6] * 2 + [3, 8, 7, 5, 10, 4]
    pallets, fleet = [f"pallet{n}" for n in range(18)], [f"lorry{n}" for n in range(5)]
    rules = assignment(pallets, sizes, fleet, 24, pool, "load of", "weighted bdd")
    return build_formula(rules, names=pool)


def adverts():
    """8 adverts run 3 times each, in different breaks: 93 units of time, and 9 breaks of 10."""
    pool = IDPool()
    lengths = [2, 3, 3, 4, 4, 5, 5, 5]
    runs = {(a, b): pool.id((f"ad{a}", f"break{b}")) for a, b in product(range(8), range(9))}
    rules = {}
    for a in range(8):
        rules[f"contract {a}"] = at_least([runs[a, b] for b in range(9)], 3, pool, "seqcounter")
    breaks = {}
    for b in range(9):
        terms = [(runs[a, b], length) for a, length in enumerate(lengths)]
        breaks[f"break {b}"] = weighs_at_most(terms, 10, pool, "weighted seqcounter")
    return build_formula(rules, background=breaks, names=pool)


def turbines():
    """Each of 11 weeks needs 14 MW of 17, and each turbine stops for two of them."""
    pool = IDPool()
    powers = [1, 1, 1, 1, 2, 2, 3, 3, 3]
    on = {(t, w): pool.id((f"unit{t}", f"week{w}")) for t, w in product(range(9), range(11))}
    rules = {}
    for t in range(9):
        rules[f"service {t}"] = at_most([on[t, w] for w in range(11)], 9, pool, "totalizer")
    for w in range(11):
        terms = [(on[t, w], -power) for t, power in enumerate(powers)]
        rules[f"demand week {w}"] = weighs_at_most(terms, -14, pool)
    return build_formula(rules, names=pool)

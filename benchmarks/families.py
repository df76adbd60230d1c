"""Seeded generators of unsatisfiable formulas."""

import random
from itertools import combinations, count, pairwise

from qxcnf.formula.formula import formula_of


def random_clauses(rng, variables, clauses):
    return [
        tuple(v * rng.choice((1, -1)) for v in rng.sample(range(1, variables + 1), 3))
        for _ in range(clauses)
    ]


class Circuit:
    """Tseitin's encoding, with each gate's clauses in a group of their own."""

    def __init__(self):
        self.clauses, self.gates, self.fresh = [], {}, count(1).__next__

    def _gate(self, out, *clauses):
        for clause in clauses:
            self.gates[len(self.clauses)] = abs(out)
            self.clauses.append(clause)
        return out

    def both(self, a, b):
        out = self.fresh()
        return self._gate(out, (-out, a), (-out, b), (out, -a, -b))

    def either(self, a, b):
        return -self.both(-a, -b)

    def differ(self, a, b):
        out = self.fresh()
        return self._gate(out, (-out, a, b), (-out, -a, -b), (out, -a, b), (out, a, -b))

    def ripple_adder(self, xs, ys, carry):
        for x, y in zip(xs, ys, strict=True):
            half = self.differ(x, y)
            yield self.differ(half, carry)
            carry = self.either(self.both(x, y), self.both(half, carry))

    def majority_adder(self, xs, ys, carry):
        for x, y in zip(xs, ys, strict=True):
            yield self.differ(x, self.differ(y, carry))
            carry = self.both(self.either(x, y), self.either(carry, self.both(x, y)))


def miter(bits, grouped=False):
    """Two designs of an adder, and the claim that some output differs."""
    circuit = Circuit()
    xs, ys = ([circuit.fresh() for _ in range(bits)] for _ in "xy")
    carry = circuit.fresh()
    sums = zip(
        circuit.ripple_adder(xs, ys, carry), circuit.majority_adder(xs, ys, carry), strict=True
    )
    claim = tuple(circuit.differ(one, other) for one, other in sums)
    groups = {**circuit.gates, len(circuit.clauses): 0} if grouped else {}
    return formula_of([*circuit.clauses, claim], groups)


def colouring(nodes, degree, colours, grouped=False):
    """A random graph with too many edges. If grouped, the members are its edges."""
    rng = random.Random(nodes)
    edges = rng.sample(list(combinations(range(nodes), 2)), nodes * degree // 2)
    palette = range(1, colours + 1)
    clauses = [tuple(node * colours + c for c in palette) for node in range(nodes)]
    clauses += [(-a * colours - c, -b * colours - c) for a, b in edges for c in palette]
    groups = {at: max(0, (at - nodes) // colours + 1) for at in range(len(clauses))}
    return formula_of(clauses, groups if grouped else {})


def noisy_pigeonhole(holes, noise):
    rng = random.Random(holes)
    pigeons = [range(p * holes + 1, (p + 1) * holes + 1) for p in range(holes + 1)]
    clauses = list(map(tuple, pigeons))
    for one, other in combinations(pigeons, 2):
        clauses += [(-a, -b) for a, b in zip(one, other, strict=True)]
    clauses += random_clauses(rng, noise, noise)
    rng.shuffle(clauses)
    return formula_of(clauses)


def random_3sat(variables, ratio=5):
    return formula_of(random_clauses(random.Random(variables), variables, ratio * variables))


def planted(clauses):
    """A chain of 101 clauses that conflict, hidden in sparse, satisfiable 3-SAT."""
    rng, variables = random.Random(clauses), clauses // 3
    chain = rng.sample(range(1, variables + 1), 100)
    rows = [(chain[0],), *((-a, b) for a, b in pairwise(chain)), (-chain[-1],)]
    rows += random_clauses(rng, variables, clauses - len(rows))
    rng.shuffle(rows)
    return formula_of(rows)


FAMILIES = {
    "miter-64": lambda: miter(64),
    "miter-192": lambda: miter(192),
    "colouring-60": lambda: colouring(60, 10, 4),
    "colouring-90": lambda: colouring(90, 10, 4),
    "pigeonhole-7": lambda: noisy_pigeonhole(7, 2000),
    "pigeonhole-8": lambda: noisy_pigeonhole(8, 5000),
    "random-100": lambda: random_3sat(100),
    "random-140": lambda: random_3sat(140),
    "overconstrained-220": lambda: random_3sat(220, ratio=7),
    "planted-200000": lambda: planted(200_000),
    "grouped-miter-128": lambda: miter(128, grouped=True),
    "grouped-colouring-70": lambda: colouring(70, 10, 4, grouped=True),
}

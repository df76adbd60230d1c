"""Seeded OPB files, and what is true of them by truth table. Nothing here comes from qxcnf."""

import operator
import random
from itertools import combinations, product

RELATIONS = {">=": operator.ge, "<=": operator.le, "=": operator.eq}
VARIABLES = range(1, 7)
ROWS = [frozenset(row) for row in product(*((v, -v) for v in VARIABLES))]


def rows_where(terms, relation, bound):
    compare = RELATIONS[relation]
    return {row for row in ROWS if compare(sum(w for w, x in terms if x in row), bound)}


class Case:
    """A member is the tuple of its constraints' indices."""

    def __init__(self, seed):
        rng = random.Random(seed)
        self.lines = [f"* #variable= 6 #constraint= {(size := rng.randint(3, 7))}"]
        self.rows = {}
        self.costs = {}
        self.background = set(ROWS)
        groups = {}
        is_soft = seed % 4 == 3
        self.lines += ["soft: ;"] * is_soft
        for index in range(1, size + 1):
            weights = rng.choice([[1], [1, -1], [1, 2, 3, 5, -2, -4], [0, 7, 1000, -999, 12345]])
            some = rng.choices(VARIABLES, k=rng.randint(1, 5))
            terms = [(rng.choice(weights), v * rng.choice([1, 1, -1])) for v in some]
            relation = rng.choice([">=", ">=", "<=", "<=", "="])
            bound = sum(w for w, _ in terms if rng.random() < 0.5) + rng.choice([0, 0, 0, 0, 1, -1])
            marker = rng.choice(["end", "end", "end", "background", "group g 1", "group g 2"])
            marker = marker if seed % 2 else "end"
            words = [f"{w:+} {'~' * (x < 0)}x{abs(x)}" for w, x in terms]
            self.costs[index] = rng.randint(1, 5)
            cost = f"[{self.costs[index]}] " * (is_soft and marker != "background")
            self.lines += [f"* qx {marker}", f"{cost}{' '.join(words)} {relation} {bound} ;"]
            self.rows[index] = rows_where(terms, relation, bound)
            if marker == "background":
                self.background &= self.rows[index]
            else:
                groups.setdefault(index if marker == "end" else marker, []).append(index)
        self.members = list(map(tuple, groups.values()))
        self.is_soft = is_soft
        self.text = "\n".join(self.lines) + "\n"

    def models(self, members):
        return self.background.intersection(*(self.rows[i] for member in members for i in member))

    def minimal(self, holds):
        """The indices of each minimal set of members of which this holds."""
        sizes = range(len(self.members) + 1)
        sets = [set(some) for size in sizes for some in combinations(self.members, size)]
        least = [s for s in sets if holds(s) and not any(holds(s - {member}) for member in s)]
        return {tuple(sorted(index for member in s for index in member)) for s in least}

    def muses(self):
        return self.minimal(lambda some: not self.models(some))

    def mcses(self):
        return self.minimal(lambda some: bool(self.models(set(self.members) - some)))

"""Seeded DIMACS files, and what is true of them by truth table. Nothing here comes from qxcnf."""

import random
from functools import reduce
from itertools import combinations
from operator import and_, or_
from typing import NamedTuple

VARIABLES = 14
HELPERS = (7, 14)  # they have no name
EVERYWHERE = (1 << (1 << VARIABLES)) - 1
_TRUE = {
    v: sum(1 << row for row in range(1 << VARIABLES) if row >> (v - 1) & 1)
    for v in range(1, VARIABLES + 1)
}


def models(clauses):
    """The assignments that satisfy the clauses, as the bits of an integer."""
    true = ([_TRUE[x] if x > 0 else EVERYWHERE ^ _TRUE[-x] for x in clause] for clause in clauses)
    return reduce(and_, (reduce(or_, literals, 0) for literals in true), EVERYWHERE)


def for_some_helpers(assignments):
    """The assignments that are among these for some values of the helpers."""
    for helper in HELPERS:
        on, off = assignments & _TRUE[helper], assignments & ~_TRUE[helper]
        assignments |= on >> (1 << helper - 1) | off << (1 << helper - 1)
    return assignments


def by_weight(weights):
    """For each total weight of the true literals, the assignments that have it."""
    totals = {0: EVERYWHERE}
    for literal, weight in weights.items():
        true = models([(literal,)])
        earlier, totals = totals, {}
        for total, assignments in earlier.items():
            totals[total] = totals.get(total, 0) | assignments & ~true
            totals[total + weight] = totals.get(total + weight, 0) | assignments & true
    return totals


def units(literals):
    return [(literal,) for literal in literals]


def implies(clauses, clause):
    return not models([*clauses, *units(-literal for literal in clause)])


class Line(NamedTuple):
    number: int
    clause: tuple
    member: str | None  # a label, or "line 7" for a single clause; None in the background
    heading: str | None


class Case:
    """One or two independent parts, with groups, sections, background, choices or assumptions."""

    def __init__(self, seed):
        self._rng = rng = random.Random(seed)
        self.style = ["groups", "sections", "mixed", "groups", "plain", "choices"][seed % 6]
        self.rows = [f"c var {v} V{v}" for v in range(1, VARIABLES + 1) if v not in HELPERS]
        self.rows.append("header")
        header = len(self.rows) - 1
        self.lines = []
        self.options = ["--sections"] * (self.style == "sections")
        self.assumed = []
        self._headings = iter("ABCDEFGH")
        self._labels = self._all_labels()
        is_loose = self.style == "choices" or rng.random() < 0.3
        for first in (1, 8)[: rng.randint(1, 2)]:
            self._add_part(range(first, first + 7), rng.randint(5, 9 if is_loose else 16))
        self.rows[header] = f"p cnf {VARIABLES} {len(self.lines)}"
        named = [v for v in range(1, VARIABLES + 1) if v not in HELPERS]
        literals = [v * rng.choice([1, -1]) for v in rng.sample(named, 9)]
        self.claim = literals.pop()
        self.members = {}
        for line in self.lines:
            if line.member:
                self.members.setdefault(line.member, []).append(line.clause)
        if self.style == "choices":
            self.members = {spelled(x): [(x,)] for x in literals}
            self.options += [f"--choose={spelled(x)}" for x in literals]
        elif rng.random() < 0.3:
            self.assumed = literals[: rng.randint(1, 8)]
            self.options += [f"--assume={spelled(x)}" for x in self.assumed]
        labelled = [member for member in self.members if member[0] not in "lV-"]
        self.included = rng.choice(labelled) if labelled and seed % 4 == 0 else None
        self.background = [line.clause for line in self.lines if not line.member]
        self.background += units(self.assumed)

    def _all_labels(self):
        labels = [f"{kind} {n}" for kind in ("needs", "keeps apart") for n in range(1, 15)]
        labels += ["opening", "closing", "middle", "extra"]
        self._rng.shuffle(labels)
        return iter(labels)

    def _add_part(self, variables, constraints):
        rng = self._rng
        for _ in range(rng.choice([0, 0, 1, 2])):
            heading = f"part {next(self._headings)}"
            self.rows += ["c qx background", f"c {heading}"]
            for _ in range(rng.choice([1, 6])):
                self._add_clause(self._random_clause(variables, [2, 3, 3, 4]), None, heading)
            self.rows.append("c qx end")
        shape = rng.choice(["random", "random", "grid", "parity"])
        planted = {"grid": self._grid, "parity": self._parity}.get(shape, lambda _: [])(variables)
        constraints = rng.randint(0, 2) if planted else constraints
        for clauses in [
            *planted,
            *(self._random_constraint(variables) for _ in range(constraints)),
        ]:
            label = next(self._labels)
            if self.style in ("plain", "choices") or (self.style == "mixed" and rng.random() < 0.4):
                self.rows.append("c qx end")
                label = None
            else:
                self.rows.append(
                    f"c {label}" if self.style == "sections" else f"c qx group {label}"
                )
            for clause in clauses:
                member = label or f"line {len(self.rows) + 1}"
                self._add_clause(clause, None if self.style == "choices" else member, None)

    def _grid(self, variables):
        """Rows that ask for more than the columns allow."""
        width = self._rng.choice([2, 3])
        cells = [v * self._rng.choice([1, 1, 1, -1]) for v in variables[:6]]
        rows = [cells[at : at + width] for at in range(0, 6, width)]
        columns = [[-x for x in cells[at::width]] for at in range(width)]
        return [list(combinations(line, 2)) for line in rows + columns]

    def _parity(self, variables):
        """Constraints that conflict only together, and only after some facts."""
        a, b, c, d, e, f = self._rng.sample(variables, 6)
        left = [(-a, b), (-a, c, d), (-a, -c, -d)]
        return [[(a,)], left, [(-c, e), (c, -e), (b, c)], [(-f, -e, d), (-f, e, -d)], [(-a, f)]]

    def _random_constraint(self, variables):
        lengths = [1, 2, 2, 2, 2, 3, 3, 3]
        return [self._random_clause(variables, lengths) for _ in range(self._rng.randint(1, 3))]

    def _random_clause(self, variables, lengths):
        rng = self._rng
        return tuple(v * rng.choice([1, -1]) for v in rng.sample(variables, rng.choice(lengths)))

    def _add_clause(self, clause, member, heading):
        self.rows.append(" ".join(map(str, [*clause, 0])))
        self.lines.append(Line(len(self.rows), clause, member, heading))

    def clauses_of(self, members):
        return [clause for member in members for clause in self.members[member]]

    def holds_without(self, members):
        rest = [member for member in self.members if member not in members]
        return bool(models(self.clauses_of(rest) + self.background))

    def members_at(self, indices):
        """The members that have the clauses of these indices."""
        owners = [line.member for line in self.lines] + [None] * len(self.assumed)
        if self.style == "choices":
            owners += self.members
        return list(dict.fromkeys(owners[index - 1] for index in indices))


def spelled(literal):
    return f"V{literal}" if literal > 0 else f"-V{-literal}"


class Given(Case):
    """A case with these constraints, for sentences that random ones seldom reach."""

    def __init__(self, style, constraints, labels=None):
        self._constraints = constraints
        self._given_labels = labels
        super().__init__(seed={"groups": 0, "plain": 4}[style])

    def _all_labels(self):
        labels = super()._all_labels()
        return iter(self._given_labels or labels)

    def _add_part(self, variables, constraints):
        for clauses in self._constraints if variables[0] == 1 else ():
            label = next(self._labels) if self.style == "groups" else None
            if label:
                self.rows.append(f"c qx group {label}")
            for clause in clauses:
                self._add_clause(clause, label or f"line {len(self.rows) + 1}", None)

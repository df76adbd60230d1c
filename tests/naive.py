"""The slow, obvious twins of the searches."""

from functools import lru_cache, reduce
from itertools import combinations, product
from operator import or_


@lru_cache(64)
def _rows(variables):
    return [set(row) for row in product(*((v, -v) for v in variables))]


@lru_cache(64)
def _columns(variables):
    """For each literal, the rows that have it."""
    rows = list(enumerate(_rows(variables)))
    literals = (literal for v in variables for literal in (v, -v))
    return {x: sum(1 << at for at, row in rows if x in row) for x in literals}


class Brute:
    """Satisfiability by truth table: a set of assignments is the bits of an integer."""

    def __init__(self, formula):
        variables = sorted({abs(literal) for clause in formula.clauses for literal in clause})
        self.variables = variables
        self.rows = rows = _rows(tuple(variables))
        true = _columns(tuple(variables))
        self.members = range(formula.size)
        self.models = dict.fromkeys([-1, *self.members], (1 << len(rows)) - 1)
        for clause, owner in zip(formula.clauses, formula.owners, strict=True):
            self.models[owner] &= reduce(or_, map(true.__getitem__, clause), 0)

    def unsatisfiable(self, members):
        return not self.models_of(members)

    def corrects(self, members):
        return not self.unsatisfiable(set(self.members) - set(members))

    def necessary(self, members):
        return {m for m in members if not self.unsatisfiable(set(members) - {m})}

    def is_mus(self, members):
        return is_minimal(self.unsatisfiable, members)

    def is_mcs(self, members):
        return is_minimal(self.corrects, members)

    def models_of(self, members):
        models = self.models[-1]
        for member in members:
            models &= self.models[member]
        return models

    def implies(self, members, literals):
        """Whether every model of the members and the background has one of the literals."""
        models = self.models_of(members)
        return all(row & set(literals) for at, row in enumerate(self.rows) if models >> at & 1)

    def redundant(self):
        kept = set(self.members)
        for member in reversed(self.members):
            if self.models_of(kept - {member}) == self.models_of(self.members):
                kept.remove(member)
        return [member for member in self.members if member not in kept]

    def subsets(self):
        return (s for k in range(len(self.members) + 1) for s in combinations(self.members, k))

    def greedy_mcs(self):
        kept = []
        for member in self.members:
            if not self.unsatisfiable([*kept, member]):
                kept.append(member)
        return [member for member in self.members if member not in kept]


def is_minimal(predicate, members):
    return predicate(members) and not any(predicate(set(members) - {m}) for m in members)


SPLITS = {
    "half": lambda n: (n + 1) // 2,
    "first": lambda n: 1,
    "last": lambda n: n - 1,
    "0.3": lambda n: min(n - 1, (3 * n + 9) // 10),
}


def literal_qx(analyzed, predicate, background, split):
    """QuickXPlain as published. Returns the result and the sets tested."""
    tested = []

    def p(elements):
        tested.append(sorted(elements))
        return predicate(elements)

    def qx(c, a, b):
        assert (c or not predicate(b)) and predicate(a + b), "the invariant"
        if c and p(b):
            return []
        if len(a) == 1:
            return a
        k = SPLITS[split](len(a))
        a1, a2 = a[:k], a[k:]
        x2 = qx(a1, a2, b + a1)
        x1 = qx(x2, a1, b + x2)
        return x1 + x2

    if not p(analyzed + background):
        return None, tested
    return qx(background, analyzed, background) if analyzed else [], tested


def literal_mus(formula, split):
    """The preferred MUS and the tests made. The background clauses count as the element -1."""
    background = [-1] if formula.background else []
    return literal_qx(list(range(formula.size)), Brute(formula).unsatisfiable, background, split)


def propagates_to_conflict(clauses):
    true = set()
    while True:
        left = [{x for x in clause if -x not in true} for clause in clauses]
        units = {x for literals in left if len(literals) == 1 for x in literals} - true
        if not (units and all(left)):
            return not all(left)
        true.add(min(units))

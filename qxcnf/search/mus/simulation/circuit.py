"""Clauses as gates, for fault simulation. Each clause belongs to its last variable in an order."""

from qxcnf.formula.subformula import Subformula

# A clause without its last literal: the first of the others (0 if none), the rest, and its owner.
Rule = tuple[int, list[int], int]
# A literal, the rules that force it, and those that force its negation. None stands for the latter
# if the literal is false unless forced, and no assignment lets the two kinds of rule clash.
Gate = tuple[int, list[Rule], list[Rule] | None]


class Circuit:
    def __init__(self, part: Subformula, order: list[int]) -> None:
        self.variables = part.variables
        rank = [0] * (2 * part.variables + 1)
        for place, variable in enumerate(order):
            rank[variable] = rank[-variable] = place
        self.rules: list[list[Rule]] = [[] for _ in rank]  # by the literal that they force
        read: set[int] = set()
        for clause, owner in zip(part.clauses, part.owners, strict=True):
            others = sorted(set(clause), key=rank.__getitem__)
            if not others:
                continue
            last = others.pop()
            if -last in others:
                continue
            read.update(others)
            first = others.pop() if others else 0
            self.rules[last].append((first, others, owner))
        self.backwards = [sign * variable for variable in reversed(order) for sign in (1, -1)]
        self.gates: list[Gate] = []
        self.unforced: set[int] = set()  # variables that keep the model's value where they may
        self.best: list[int] = []  # literals that are true where they may be
        self.inputs: list[int] = []
        for variable in order:
            if (variable in read) == (-variable in read):
                self._add_gate(variable, None)
            else:
                self._add_gate(variable, variable if variable in read else -variable)

    def _add_gate(self, variable: int, pure: int | None) -> None:
        """Add a variable's gate. If later clauses hold only one of its literals, that is `pure`."""
        ups = self.rules[variable]
        downs = self.rules[-variable]
        if _never_clash(ups, downs) and (pure or _always_force(ups, downs)):
            if pure:
                forced = -pure
            else:
                forced = variable if len(ups) <= len(downs) else -variable
            self.gates.append((forced, self.rules[forced], None))
        elif pure:
            self.gates.append((pure, self.rules[pure], self.rules[-pure]))
            self.best.append(pure)
        else:
            self.gates.append((variable, ups, downs))
            self.unforced.add(variable)
            if not (ups and downs):
                self.inputs.append(variable)


def _never_clash(ups: list[Rule], downs: list[Rule]) -> bool:
    fewer, more = sorted((downs, ups), key=len)
    for first, rest, _ in fewer:
        negated = {-first, *(-literal for literal in rest)} - {0}
        for other, others, _ in more:
            if other not in negated and negated.isdisjoint(others):
                return False
    return True


def _always_force(ups: list[Rule], downs: list[Rule]) -> bool:
    """Whether some rule always fires: a guess that is right for AND, OR, XOR and if-then-else."""
    fewer, more = sorted((ups, downs), key=len)
    if len(fewer) == 1:
        return sum(not rest for _, rest, _ in more) > len(fewer[0][1])
    return (
        len(fewer) == len(more) and sum(0.5 ** (1 + len(rest)) for _, rest, _ in ups + downs) == 1
    )

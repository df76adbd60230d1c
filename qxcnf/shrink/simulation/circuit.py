"""Clauses as gates, for fault simulation. Each clause belongs to its last variable in an order."""

from qxcnf.state.subformula import Subformula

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
            if others and -(last := others.pop()) not in others:
                read.update(others)
                self.rules[last].append((others.pop() if others else 0, others, owner))
        self.backwards = [sign * variable for variable in reversed(order) for sign in (1, -1)]
        self.gates: list[Gate] = []
        self.unforced: set[int] = set()  # variables that keep the model's value where they may
        self.best: list[int] = []  # literals that are true where they may be
        self.inputs: list[int] = []
        for variable in order:
            self._add_gate(variable, (variable in read) - (-variable in read))

    def _add_gate(self, variable: int, sign: int) -> None:
        """`sign` is the only one that the variable has in later clauses, and so its best; or 0."""
        ups, downs = self.rules[variable], self.rules[-variable]
        if _never_clash(ups, downs) and (sign or _always_force(ups, downs)):
            upwards = sign < 0 if sign else len(ups) <= len(downs)
            self.gates.append((variable, ups, None) if upwards else (-variable, downs, None))
        elif sign:
            self.gates.append((sign * variable, *((ups, downs) if sign > 0 else (downs, ups))))
            self.best.append(sign * variable)
        else:
            self.gates.append((variable, ups, downs))
            self.unforced.add(variable)
            if not (ups and downs):
                self.inputs.append(variable)


def _never_clash(ups: list[Rule], downs: list[Rule]) -> bool:
    for first, rest, _ in ups if len(ups) < len(downs) else downs:
        negated = {-first, *(-literal for literal in rest)} - {0}
        for other, more, _ in downs if len(ups) < len(downs) else ups:
            if other not in negated and negated.isdisjoint(more):
                return False
    return True


def _always_force(ups: list[Rule], downs: list[Rule]) -> bool:
    """A guess, which is right for whole AND, OR, XOR and if-then-else gates."""
    fewer, more = sorted((ups, downs), key=len)
    if len(fewer) == 1:
        return sum(not rest for _, rest, _ in more) > len(fewer[0][1])
    return (
        len(fewer) == len(more) and sum(0.5 ** (1 + len(rest)) for _, rest, _ in ups + downs) == 1
    )

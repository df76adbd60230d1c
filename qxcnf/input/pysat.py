"""PySAT's `Atom`, `And`, `Or` and the like, as clauses (Tseitin's encoding).

PySAT's own clauses will not do: it makes them on demand, and numbers them in a global pool. Here
each constraint defines its own helper for every subformula that it needs, so no constraint leans
on the clauses of another, which a search may take away. The objects are only read.
"""

from collections.abc import Iterable, Iterator
from itertools import count, pairwise
from operator import index
from typing import Any

from qxcnf.errors import UsageError
from qxcnf.formula.constraints import Clause
from qxcnf.formula.linear import Linear
from qxcnf.input.names.objects import readable

_OPERANDS = {
    "ATOM": (),
    "CNF": (),
    "NEG": ("subformula",),
    "IMPL": ("left", "right"),
    "ITE": ("cond", "cons1", "cons2"),
}
_OF_ANY_LENGTH = ("AND", "OR", "EQ", "XOR")


def is_from_pysat(thing: object) -> bool:
    """Whether it is one of PySAT's formulas, be it a CNF."""
    bases = type(thing).__mro__
    return any((base.__module__, base.__name__) == ("pysat.formula", "Formula") for base in bases)


def is_expression(thing: Any) -> bool:
    return is_from_pysat(thing) and _kind(thing) != "CNF"


def conjuncts(expression: Any) -> Iterator[Any]:
    """The operands of its outermost conjunctions, in order."""
    waiting = [expression]
    while waiting:
        node = waiting.pop()
        if _kind(node) == "AND":
            waiting += reversed(node.subformulas)
        else:
            yield node


def literal_name(expression: Any) -> str | None:
    """The spelling of an atom or of its negation, such as `-frost`; None for anything else."""
    is_negated = _kind(expression) == "NEG"
    atom = expression.subformula if is_negated else expression
    if _kind(atom) != "ATOM":
        return None
    return ("-" if is_negated else "") + readable(atom.object, "_")


def native_constraints(given: Any) -> list[tuple[Linear, object]]:
    """The at-most constraints of a CNFPlus or a WCNFPlus: literals, a bound, and maybe weights.

    Each comes with PySAT's own object for it.
    """
    constraints = []
    for at_most in getattr(given, "atmosts", None) or getattr(given, "atms", ()):
        literals, bound, *more = at_most
        weights = more[0] if more else [1] * len(literals)
        try:
            linear = Linear(
                tuple(map(index, literals)), tuple(map(index, weights)), "<=", index(bound)
            )
        except TypeError:
            raise UsageError("an at-most constraint takes whole numbers") from None
        if 0 in linear.literals or len(weights) != len(literals):
            raise UsageError("an at-most constraint takes nonzero literals, and a weight for each")
        constraints.append((linear, at_most))
    return constraints


class Tseitin:
    """Numbers the atoms of some expressions, and then gives the clauses of each.

    An atom keeps the number that PySAT gave it, since clauses beside it may use that. Any other
    variable gets a number above those in `used`, which are the variables of such clauses.
    """

    def __init__(self, expressions: Iterable[Any], used: set[int], highest_named: int) -> None:
        nodes = _bottom_up(expressions)
        atoms = [node for node in nodes if _kind(node) == "ATOM" and not _is_constant(node)]
        self._used = used.union(
            abs(x) for node in nodes if _kind(node) == "CNF" for c in node.clauses for x in c
        )
        self._numbers: dict[int, int] = {}  # by the id of an atom
        self.names: dict[int, str] = {}
        self.helpers: set[int] = set()
        taken = {atom.object for atom in atoms if type(atom.object) is int}
        numbered = [atom.name for atom in atoms if atom.name]
        self._fresh = count(max([highest_named, *self._used, *numbered, *taken]) + 1)
        for atom in atoms:
            if type(atom.object) is int:
                self._numbers[id(atom)] = atom.object
                continue
            number = atom.name if atom.name and atom.name not in taken else next(self._fresh)
            taken.add(number)
            self._numbers[id(atom)] = number
            self.names[number] = readable(atom.object, "_")
        self._clauses: list[Clause] = []
        self._literals: dict[int, int] = {}  # by the id of a subformula

    def new_variable(self) -> int:
        return next(self._fresh)

    def clauses(self, expression: Any) -> list[Clause]:
        """Clauses that can be satisfied, through their helpers, exactly if the expression holds."""
        self._clauses = []
        self._literals = {}
        for conjunct in conjuncts(expression):
            for node in _bottom_up(_operands(conjunct)):
                if id(node) not in self._literals:
                    self._literals[id(node)] = self._literal(node)
            required = self._as_clauses(conjunct)
            self._clauses += required
        return self._clauses

    def _literal(self, node: Any) -> int:
        literal = self._conjunction(self._as_clauses(node))
        is_compound = _kind(node) not in ("ATOM", "NEG")
        if is_compound and node.name and abs(node.name) in self._used:  # clauses speak of it
            self._clauses += [(-literal, node.name), (literal, -node.name)]
        return literal

    def _as_clauses(self, node: Any) -> list[Clause]:
        """What a node says of its operands, whose literals are known."""
        kind = _kind(node)
        literals = [self._literals[id(operand)] for operand in _operands(node)]
        if _is_constant(node):
            return [] if node.object else [()]
        if kind == "ATOM":
            return [(self._numbers[id(node)],)]
        if kind == "CNF":
            if native_constraints(node):
                raise UsageError("a native cardinality constraint cannot be a part of a formula")
            return list(map(tuple, node.clauses))
        if kind == "AND":
            return [(literal,) for literal in literals]
        if kind == "OR":
            return [tuple(literals)]
        if kind == "NEG":
            return [(-literals[0],)]
        if kind == "IMPL":
            return [(-literals[0], literals[1])]
        if kind == "ITE":
            condition, then, otherwise = literals
            return [(-condition, then), (condition, otherwise)]
        if kind == "EQ":
            return [clause for a, b in pairwise(literals) for clause in [(-a, b), (a, -b)]]
        parity, *middle, last = literals
        for literal in middle:
            parity = self._conjunction([(parity, literal), (-parity, -literal)])
        return [(parity, last), (-parity, -last)]

    def _conjunction(self, clauses: list[Clause]) -> int:
        """A literal that is true exactly if all the clauses are."""
        return -self._disjunction([-self._disjunction(list(clause)) for clause in clauses])

    def _disjunction(self, literals: list[int]) -> int:
        if len(literals) == 1:
            return literals[0]
        helper = next(self._fresh)
        self.helpers.add(helper)
        self._clauses.append((-helper, *literals))
        self._clauses += [(helper, -literal) for literal in literals]
        return helper


def _kind(node: Any) -> str:
    kind = getattr(getattr(node, "type", None), "name", None)
    if not is_from_pysat(node) or not (kind in _OPERANDS or kind in _OF_ANY_LENGTH):
        raise UsageError(f"a formula holds {type(node).__name__}, which is no formula that is read")
    return str(kind)


def _is_constant(node: Any) -> bool:
    return _kind(node) == "ATOM" and isinstance(node.object, bool)


def _operands(node: Any) -> list[Any]:
    if _kind(node) in _OF_ANY_LENGTH:
        return list(node.subformulas)
    return [getattr(node, attribute) for attribute in _OPERANDS[_kind(node)]]


def _bottom_up(roots: Iterable[Any]) -> list[Any]:
    """Each node once, after its operands. Formulas can be deeper than Python's stack."""
    ordered = []
    seen = set()
    stack: list[tuple[Any, Iterator[Any]]] = [(None, iter(roots))]
    while stack:
        parent, operands = stack[-1]
        for node in operands:
            if id(node) not in seen:
                seen.add(id(node))
                stack.append((node, iter(_operands(node))))
                break
        else:
            stack.pop()
            ordered.append(parent)
    return ordered[:-1]

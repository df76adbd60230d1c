"""A formula from a caller's Python objects: clauses, labelled constraints, or PySAT's formulas."""

import operator
import os
from collections.abc import Collection, Iterable, Iterator, Mapping
from fractions import Fraction
from itertools import groupby
from typing import Any, NamedTuple

from qxcnf.errors import UsageError
from qxcnf.formula.constraints import BACKGROUND_LABEL, Clause, Label
from qxcnf.formula.expression import Expression, is_from_cpmpy
from qxcnf.formula.formula import Formula, formula_of
from qxcnf.formula.labels import nearest
from qxcnf.formula.linear import Linear
from qxcnf.formula.provenance import Section
from qxcnf.formula.skeleton import skeleton_of
from qxcnf.input.cpmpy.atoms import Atoms
from qxcnf.input.cpmpy.reading import constraints_in, expression_of
from qxcnf.input.dimacs.tokens import TOO_LARGE
from qxcnf.input.expressions import (
    Encoder,
    conjuncts,
    is_expression,
    is_from_pysat,
    native_constraints,
)
from qxcnf.input.names.objects import names_from_object, readable
from qxcnf.support.messages import quoted

MAX_LABEL = 200  # characters of an expression that serves as its own label


class _Part(NamedTuple):
    """Clauses, inequalities and expressions that go together."""

    label: Label | None  # None if each clause is a member
    items: list[Any]
    heading: str = ""


def built(
    constraints: Any, background: Any = (), names: Any = None, weights: Any = None
) -> Formula:
    """The skeleton of what `build_formula` returns. A WCNF's soft clauses come first."""
    parts = [*_member_parts(constraints), *_background_parts(background)]
    first_names, second_names = names_from_object(names)
    items = [item for part in parts for item in part.items]
    used: set[int] = set()
    if not all(isinstance(item, tuple) for item in items):
        lists = (item.literals if isinstance(item, Linear) else item for item in items)
        used = {abs(literal) for each in lists if isinstance(each, tuple) for literal in each}
    expressions = [item for item in items if type(item) is not tuple and is_from_pysat(item)]
    encoder = Encoder(expressions, used, max(first_names, default=0))
    assembly = _Assembly(encoder)
    for part in parts:
        assembly.add(part)
    first_names = encoder.names | first_names
    formula = assembly.formula().with_naming(
        names=first_names,
        second_names=second_names,
        declared_variables=max(first_names, default=0),
        declared_helpers=frozenset(encoder.helpers),
    )
    formula = _with_atoms(formula, assembly.expressions)
    if weights is not None:
        costs = _weights(formula, constraints, weights)
    else:
        costs = dict(enumerate(map(_exact, getattr(constraints, "wght", ()))))
    return skeleton_of(formula.with_constraints(weights=costs), assembly.linear)


def _with_atoms(formula: Formula, expressions: Mapping[int, Expression]) -> Formula:
    if not expressions:
        return formula
    atoms = Atoms(formula)
    clauses = list(formula.clauses)
    for position, expression in expressions.items():
        clauses[position] = (atoms.literal_for(expression),)
    return atoms.formula().with_constraints(clauses=clauses)


class _Assembly:
    """Puts parts one after another. An inequality or an expression of CPMpy's has one position."""

    def __init__(self, encoder: Encoder) -> None:
        self._encoder = encoder
        self._clauses: list[Clause] = []
        self._groups: dict[int, Label] = {}
        self._sections: list[Section] = []
        self._texts: dict[int, str] = {}
        self.linear: dict[int, Linear] = {}
        self.expressions: dict[int, Expression] = {}

    def add(self, part: _Part) -> None:
        clauses = self._clauses
        start = len(clauses)
        for item in part.items:
            if type(item) is tuple:
                clauses.append(item)
            elif isinstance(item, Linear):
                self._add_linear(item)
            elif isinstance(item, Expression):
                self.expressions[len(clauses)] = item
                clauses.append(())  # its atom comes once all other variables are known
            else:
                clauses += self._encoder.clauses(item)
        if start == len(clauses):
            return
        if part.label is not None:
            self._groups.update(dict.fromkeys(range(start, len(clauses)), part.label))
        if part.heading:
            self._sections.append(Section(start, len(clauses), part.heading))
        if all(isinstance(item, Expression) for item in part.items):
            self._texts[start] = " and ".join(item.text for item in part.items)

    def _add_linear(self, linear: Linear) -> None:
        if linear.is_too_large:
            raise UsageError(TOO_LARGE)
        clause = linear.as_clause()
        if not clause:
            self.linear[len(self._clauses)] = linear
        self._clauses.append(clause or linear.literals)

    def formula(self) -> Formula:
        sections = self._sections
        labelled = [(at, name) for start, stop, name in sections for at in range(start, stop)]
        stated = ((at, each.stated_bound) for at, each in self.expressions.items())
        return formula_of(self._clauses, self._groups).with_provenance(
            sections=sections,
            labelled_background=labelled,
            expressions=self._texts,
            stated_bounds={at: bound for at, bound in stated if bound},
        )


def label_for(key: object) -> Label:
    """A positive number stays one, as in GCNF. There 0 is the background, so here it is text."""
    if isinstance(key, Expression):
        return key.text[:MAX_LABEL]
    if is_from_pysat(key) or is_from_cpmpy(key):
        return str(key)[:MAX_LABEL]
    return key if type(key) is int and key > 0 else readable(key, " ")


def _member_parts(given: Any) -> list[_Part]:
    if isinstance(given, str | bytes | os.PathLike):
        raise UsageError("expected a formula or clauses; read_formula() reads a file")
    if _has_labels(given):
        return _labelled_parts(given)
    if hasattr(given, "soft"):
        soft = _Part(None, _items(given.soft, "soft: "))
        return [
            soft,
            _Part(BACKGROUND_LABEL, _items(given.hard, "hard: ") + native_constraints(given)),
        ]
    items = _items(list(conjuncts(given)) if is_expression(given) else given)
    parts = []
    taken = set()
    has_expressions = any(isinstance(item, Expression) for item in items)

    def is_clause(item: Any) -> bool:
        is_false = has_expressions and type(item) is tuple and not item
        return isinstance(item, tuple) and not is_false

    for are_clauses, run in groupby(items, is_clause):
        if are_clauses:
            parts.append(_Part(None, list(run)))
            continue
        for expression in run:  # each is a constraint, labelled with its own text
            label = "False" if isinstance(expression, tuple) else str(label_for(expression))
            while label in taken:
                label += f" #{len(parts) + 1}"
            taken.add(label)
            parts.append(_Part(label, [expression]))
    return parts


def _labelled_parts(constraints: Mapping[object, Any]) -> list[_Part]:
    parts = []
    keys: dict[str, object] = {}
    for key, constraint in constraints.items():
        label = label_for(key)
        if label == "":
            raise UsageError(f"the label {key!r} is blank")
        if (other := keys.setdefault(str(label), key)) is not key:
            raise UsageError(
                f"the labels {other!r} and {key!r} would both read {quoted(str(label))}"
            )
        parts.append(_Part(label, _items(constraint, f"constraint {key!r}: ")))
    return parts


def _background_parts(given: Any) -> list[_Part]:
    if not _has_labels(given):
        return [_Part(BACKGROUND_LABEL, _items(given, "background: "))]
    return [
        _Part(BACKGROUND_LABEL, _items(part, f"background[{key!r}]: "), readable(key, " "))
        for key, part in given.items()
    ]


def _has_labels(given: Any) -> bool:
    """Whether it maps labels to clauses. A mapping may also be a set of clauses, as its keys."""
    if not isinstance(given, Mapping):
        return False
    if not all(isinstance(key, tuple | frozenset | range) and _are_integers(key) for key in given):
        return True
    telling = [value for value in given.values() if not _is_empty_collection(value)]
    return not telling or any(map(_may_be_clauses, telling))


def _are_integers(values: Iterable[object]) -> bool:
    return all(hasattr(value, "__index__") for value in values)


def _is_empty_collection(value: object) -> bool:
    return isinstance(value, list | tuple | set | frozenset) and not value


def _may_be_clauses(value: Any) -> bool:
    if hasattr(value, "clauses") or isinstance(value, Iterator) or is_from_cpmpy(value):
        return True
    if not isinstance(value, Iterable) or isinstance(value, str | bytes):
        return False
    return not any(isinstance(item, str) for item in value)


def _weights(formula: Formula, constraints: Any, weights: Any) -> dict[int, Fraction]:
    """Each member's weight, on its first clause. Plain clauses go by index, or in order."""
    firsts = list(map(formula.first_clause, range(formula.size)))
    if not isinstance(weights, Mapping):
        in_order = list(weights) if isinstance(weights, Iterable) else []
        if _has_labels(constraints) or len(in_order) != formula.size:
            raise UsageError(
                "weights is a mapping from label to weight, or a weight for each clause"
            )
        keys = (formula.groups.get(position, position + 1) for position in firsts)
        weights = dict(zip(keys, in_order, strict=True))
    position_of = {formula.groups.get(position, position + 1): position for position in firsts}
    exact = {}
    for key, weight in weights.items():
        if (value := _exact(weight)) < 0:
            raise UsageError(f"weights[{key!r}] is a number from 0 up, not {weight!r}")
        if label_for(key) in position_of:
            exact[position_of[label_for(key)]] = value
        elif not (isinstance(constraints, Mapping) and key in constraints):  # else it has no clause
            hint = nearest(str(label_for(key)), map(str, position_of))
            raise UsageError(f"weights: no constraint has the label {key!r}{hint}")
    return exact


def _exact(weight: object) -> Fraction:
    """A weight as a fraction. One that is not finite is made negative, for cheapest to refuse."""
    try:
        return Fraction(str(weight))
    except (ValueError, ZeroDivisionError):
        return Fraction(-1)


def _items(given: Any, where: str = "") -> list[Any]:
    """Clauses as tuples, and expressions as they are. `where` opens any message."""
    if is_expression(given):
        return [given]
    if is_from_cpmpy(given) or _is_truth_value(given):
        return _from_cpmpy(given, where)
    clauses = getattr(given, "clauses", given)
    refusal = UsageError(f"{where}expected a list of clauses or a CNF, not {type(given).__name__}")
    if not isinstance(clauses, Iterable) or isinstance(clauses, str | bytes):
        raise refusal
    items = []
    for index, item in enumerate(clauses, 1):
        if not isinstance(item, list | tuple) and is_from_pysat(item):
            items.append(item)
        elif _holds_cpmpy(item) or _is_truth_value(item):
            items += _from_cpmpy(item, where)
        else:
            items.append(nonzero_integers(item, f"{where}clause {index}"))
    # An unknown object may keep its constraints anywhere, or make its clauses only on demand.
    is_known = is_from_pysat(given) or isinstance(given, Formula | Collection | Iterator)
    if not items and not is_known:
        raise refusal
    return items + native_constraints(given)


def _holds_cpmpy(item: Any) -> bool:
    if not isinstance(item, list | tuple):
        return is_from_cpmpy(item)
    return bool(item) and type(item[0]) is not int and any(map(_holds_cpmpy, item))


def _is_truth_value(item: object) -> bool:
    return type(item).__name__ in ("bool", "bool_")  # the latter is numpy's


def _from_cpmpy(given: Any, where: str) -> list[Any]:
    items: list[Any] = []
    for constraint in constraints_in(given):
        if not _is_truth_value(constraint):
            items.append(expression_of(constraint, where))
        elif not constraint:  # Python has judged it before CPMpy could
            items.append(())
    return items


def nonzero_integers(values: Any, what: str) -> tuple[int, ...]:
    try:
        integers = tuple(map(operator.index, values))
    except TypeError:
        hint = "; one clause alone is written [[1, -2]]" if isinstance(values, int) else ""
        raise UsageError(f"{what} is not a list of integers{hint}") from None
    if isinstance(values, str) or not (integers or isinstance(values, Collection | Iterator)):
        raise UsageError(f"{what} is not a list of integers")
    if not all(integers):
        raise UsageError(f"{what} holds a 0; numbering starts at 1")
    return integers

"""A formula from a caller's Python objects: clauses, labelled constraints, or PySAT's formulas."""

import operator
import os
from collections.abc import Collection, Iterable, Iterator, Mapping
from enum import Enum
from fractions import Fraction
from itertools import groupby
from typing import Any, NamedTuple

from qxcnf.errors import UsageError
from qxcnf.formula.constraints import (
    BACKGROUND_LABEL,
    Constraint,
    Expression,
    Label,
    highest_variable,
    simplest,
    variables_of,
)
from qxcnf.formula.content import Content
from qxcnf.formula.cpmpy.expression import CpmpyExpression, Variables
from qxcnf.formula.cpmpy.trees import is_from_cpmpy
from qxcnf.formula.formula import Formula
from qxcnf.formula.linear import TOO_LARGE, Linear
from qxcnf.formula.naming import Naming
from qxcnf.formula.provenance import Provenance, Section
from qxcnf.input.cpmpy import constraints_in, expression_of
from qxcnf.input.foreign import is_cp_model, package_of, refuse_foreign
from qxcnf.input.names.objects import names_from_object, readable
from qxcnf.input.pysat import Tseitin, conjuncts, is_expression, is_from_pysat, native_constraints
from qxcnf.support.messages import quoted

MAX_LABEL = 200  # characters of an expression that serves as its own label


class _Item(NamedTuple):
    """A clause, an inequality, or an expression of PySAT's or of CPMpy's."""

    constraint: Any
    given: object  # the user's object


class _Part(NamedTuple):
    """Items that go together."""

    label: Label | None  # None if each clause is a member
    items: list[_Item]
    heading: str = ""
    given: object = None  # the user's object, for a labelled part
    kind: str | None = None
    is_unlabelled: bool = False  # its label is its own text


def built(constraints: Any, background: Any = (), names: Any = None) -> Formula:
    """A formula of these objects. A WCNF's soft clauses come first."""
    if is_cp_model(constraints):
        from qxcnf.input.cpsat import formula_of_model

        if names is not None or not _is_empty_collection(background):
            raise UsageError("a CpModel has its own names, and takes no further background")
        return formula_of_model(constraints)
    numbers: dict[str, int] = {}  # of CPMpy's variables, which come after all others
    reader = _Reader(numbers)
    parts = [*reader.member_parts(constraints), *reader.background_parts(background)]
    first_names, second_names = names_from_object(names)
    items = [item.constraint for part in parts for item in part.items]
    used: set[int] = set()
    if not all(isinstance(item, tuple) for item in items):
        used = {v for item in items if isinstance(item, tuple) for v in variables_of(item)}
    from_pysat = [item for item in items if type(item) is not tuple and is_from_pysat(item)]
    encoder = Tseitin(from_pysat, used, max(first_names, default=0))
    assembly = _Assembly(encoder)
    for part in parts:
        assembly.add(part)
    first_names = encoder.names | first_names
    naming = Naming(
        first_names,
        second_names,
        declared_variables=max(first_names, default=0),
        declared_helpers=frozenset(encoder.helpers),
    )
    plain = [each for each in assembly.constraints if not isinstance(each, Expression)]
    highest = highest_variable(plain)
    if len(plain) < len(assembly.constraints):
        variables = Variables(naming, max(highest, naming.declared_variables))
        for item in items:
            if isinstance(item, CpmpyExpression):
                variables.declare(item.tree)
        numbers.update(variables.numbers)
        naming = variables.naming
        highest = max([highest, *numbers.values()])
    weights = dict(enumerate(map(exact_weight, getattr(constraints, "wght", ()))))
    content = Content(assembly.constraints, highest, assembly.groups, weights)
    return Formula(content, naming, assembly.provenance())


class _Assembly:
    """Puts parts one after another."""

    def __init__(self, encoder: Tseitin) -> None:
        self._encoder = encoder
        self.constraints: list[Constraint] = []
        self.groups: dict[int, Label] = {}
        self._sections: list[Section] = []
        self._kinds: dict[int, str] = {}
        self._unlabelled: set[int] = set()
        self._objects: list[object] = []

    def add(self, part: _Part) -> None:
        constraints = self.constraints
        start = len(constraints)
        for constraint, given in part.items:
            if type(constraint) is tuple or isinstance(constraint, Expression):
                constraints.append(constraint)
            elif isinstance(constraint, Linear):
                if constraint.is_too_large:
                    raise UsageError(TOO_LARGE)
                constraints.append(simplest(constraint))
            else:
                constraints += self._encoder.clauses(constraint)
            given = given if part.given is None else part.given
            self._objects += [given] * (len(constraints) - len(self._objects))
        if start == len(constraints):
            return
        if part.label is not None:
            self.groups.update(dict.fromkeys(range(start, len(constraints)), part.label))
        if part.heading:
            self._sections.append(Section(start, len(constraints), part.heading))
        if part.kind:
            self._kinds[start] = part.kind
        if part.is_unlabelled:
            self._unlabelled.add(start)

    def provenance(self) -> Provenance:
        sections = self._sections
        return Provenance(
            [0] * len(self.constraints),
            sections=sections,
            labelled_background=[(at, name) for a, b, name in sections for at in range(a, b)],
            kinds=self._kinds,
            unlabelled=frozenset(self._unlabelled),
            objects=self._objects,
        )


def label_for(key: object) -> Label:
    """A positive number stays one, as in GCNF. There 0 is the background, so here it is text."""
    if is_from_pysat(key) or is_from_cpmpy(key):
        return str(key)[:MAX_LABEL]
    return key if type(key) is int and key > 0 else readable(key, " ")


class _Reader:
    def __init__(self, numbers: Mapping[str, int]) -> None:
        self._numbers = numbers

    def member_parts(self, given: Any) -> list[_Part]:
        if isinstance(given, str | bytes | os.PathLike):
            raise UsageError("expected a formula or clauses; read_formula() reads a file")
        refuse_foreign(given)
        if has_labels(given):
            return self._labelled_parts(given)
        if hasattr(given, "soft"):
            hard = self._items(given.hard, "hard: ") + _native_items(given)
            return [_Part(None, self._items(given.soft, "soft: ")), _Part(BACKGROUND_LABEL, hard)]
        items = self._items(list(conjuncts(given)) if is_expression(given) else given)
        parts = []
        taken = set()
        has_expressions = any(isinstance(item.constraint, Expression) for item in items)

        def has_no_label(item: _Item) -> bool:
            is_false = has_expressions and _is_false(item)
            return isinstance(item.constraint, tuple) and not is_false

        for have_no_label, run in groupby(items, has_no_label):
            if have_no_label:
                parts.append(_Part(None, list(run)))
                continue
            for item in run:  # each is a constraint, labelled with its own text
                label = "False" if _is_false(item) else str(label_for(item.given))
                while label in taken:
                    label += f" #{len(parts) + 1}"
                taken.add(label)
                is_described = getattr(item.given, "_description", None) is not None
                is_unlabelled = isinstance(item.constraint, Expression) and not is_described
                parts.append(_Part(label, [item], is_unlabelled=is_unlabelled))
        return parts

    def _labelled_parts(self, constraints: Mapping[object, Any]) -> list[_Part]:
        parts = []
        keys: dict[str, object] = {}
        for key, given in constraints.items():
            label = label_for(key)
            if label == "":
                raise UsageError(f"the label {key!r} is blank")
            if (other := keys.setdefault(str(label), key)) is not key:
                raise UsageError(
                    f"the labels {other!r} and {key!r} would both read {quoted(str(label))}"
                )
            items = self._items(given, f"constraint {key!r}: ")
            if isinstance(given, Iterator) or hasattr(given, "objective_"):  # no constraint itself
                given = [item.given for item in items]
            has_kind = isinstance(key, tuple) and len(key) > 1 and isinstance(key[0], str | Enum)
            kind = readable(key[0], " ") if isinstance(key, tuple) and has_kind else None
            parts.append(_Part(label, items, given=given, kind=kind))
        return parts

    def background_parts(self, given: Any) -> list[_Part]:
        if not has_labels(given):
            return [_Part(BACKGROUND_LABEL, self._items(given, "background: "))]
        return [
            _Part(BACKGROUND_LABEL, self._items(part, f"background[{key!r}]: "), readable(key, " "))
            for key, part in given.items()
        ]

    def _items(self, given: Any, where: str = "") -> list[_Item]:
        """`where` opens any message."""
        refuse_foreign(given, where)
        if is_expression(given):
            return [_Item(given, given)]
        if is_from_cpmpy(given) or _is_truth_value(given):
            return self._from_cpmpy(given, where)
        clauses = getattr(given, "clauses", given)
        kind = type(given).__name__
        refusal = UsageError(f"{where}expected a list of clauses or a CNF, not {kind}")
        if not isinstance(clauses, Iterable) or isinstance(clauses, str | bytes):
            raise refusal
        items = []
        for index, item in enumerate(clauses, 1):
            refuse_foreign(item, where)
            if not isinstance(item, list | tuple) and is_from_pysat(item):
                items.append(_Item(item, item))
            elif _holds_cpmpy(item) or _is_truth_value(item):
                items += self._from_cpmpy(item, where)
            else:
                items.append(_Item(nonzero_integers(item, f"{where}clause {index}"), item))
        # An unknown object may keep its constraints anywhere, or make its clauses only on demand.
        is_known = is_from_pysat(given) or isinstance(given, Formula | Collection | Iterator)
        if not items and not is_known:
            raise refusal
        return items + _native_items(given)

    def _from_cpmpy(self, given: Any, where: str) -> list[_Item]:
        items = []
        for constraint in constraints_in(given):
            if not _is_truth_value(constraint):
                items.append(_Item(expression_of(constraint, self._numbers, where), constraint))
            elif not constraint:  # Python has judged it before CPMpy could
                items.append(_Item((), constraint))
        return items


def _is_false(item: _Item) -> bool:
    return type(item.constraint) is tuple and not item.constraint


def _native_items(given: Any) -> list[_Item]:
    return [_Item(linear, at_most) for linear, at_most in native_constraints(given)]


def has_labels(given: Any) -> bool:
    """Whether it maps labels to clauses. A mapping may also be a set of clauses, as its keys."""
    if not isinstance(given, Mapping) or package_of(given):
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


def exact_weight(weight: object) -> Fraction:
    """A weight as a fraction. One that is not finite is made negative, for cheapest to refuse."""
    try:
        return Fraction(str(weight))
    except (ValueError, ZeroDivisionError):
        return Fraction(-1)


def _holds_cpmpy(item: Any) -> bool:
    if not isinstance(item, list | tuple):
        return is_from_cpmpy(item)
    return bool(item) and type(item[0]) is not int and any(map(_holds_cpmpy, item))


def _is_truth_value(item: object) -> bool:
    return type(item).__name__ in ("bool", "bool_")  # the latter is numpy's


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

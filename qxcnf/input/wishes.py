"""What a caller of the functions selects, assumes or chooses, given as Python objects."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from numbers import Integral
from typing import Any

from qxcnf.errors import UsageError
from qxcnf.formula.constraints import Expression, Label, highest_variable
from qxcnf.formula.cpmpy.expression import Variables
from qxcnf.formula.cpmpy.trees import is_comparison, is_from_cpmpy, is_number, is_variable
from qxcnf.formula.formula import Formula
from qxcnf.formula.labels import Labels
from qxcnf.input.background import Found, Selector
from qxcnf.input.cpmpy import expression_of
from qxcnf.input.foreign import package_of
from qxcnf.input.names.objects import readable
from qxcnf.input.objects import label_for
from qxcnf.input.preparation import Additions
from qxcnf.input.pysat import is_expression, is_from_pysat, literal_name
from qxcnf.input.source import InputFile

_VALUE = re.compile(r'-?"?(.+)=(-?[0-9]{1,40})"?')


def as_list(selection: Any) -> list[Any]:
    """One item or several."""
    if isinstance(selection, Iterable) and not (
        isinstance(selection, str) or is_expression(selection) or package_of(selection)
    ):
        return list(selection)
    return [selection]


def selectors(formula: Formula, selection: Any, keyword: str) -> list[Selector]:
    """Labels, indices and patterns stay as they are. Any other object is found by identity."""
    places = _Places(formula)
    is_plain = isinstance(selection, list | tuple) and all(
        isinstance(x, int | str) for x in selection
    )
    if not (is_plain or isinstance(selection, int | str)) and (whole := places.of(selection)):
        return [whole]
    return [selector(formula, item, keyword, places) for item in as_list(selection)]


def selector(
    formula: Formula, item: Any, keyword: str, places: "_Places | None" = None
) -> Selector:
    if isinstance(item, int | str):
        return item
    if package_of(item) == "ortools":
        return _in_model(formula, item, keyword)
    places = places or _Places(formula)
    is_constraint = is_from_cpmpy(item) or is_from_pysat(item) or hasattr(item, "clauses")
    if not is_constraint and label_for(item) in places.labels:
        return label_for(item)
    if found := places.of(item):
        return found
    if is_constraint and label_for(item) in places.labels:  # it is the key of its constraint
        return label_for(item)
    if is_from_cpmpy(item):
        raise UsageError(
            f"{keyword}: this {item} is not an object of the formula; "
            "give the very constraint, or its label"
        )
    if is_constraint or isinstance(item, list | tuple | set):
        raise UsageError(
            f"{keyword} takes labels, indices and the formula's own constraints, and {item!r} is "
            "none of those; to add clauses, use build_formula(..., background=clauses)"
        )
    return label_for(item)


def _in_model(formula: Formula, item: Any, keyword: str) -> Found:
    """OR-Tools makes a new object each time, so a constraint or an assumption goes by its index."""
    is_constraint = hasattr(item, "with_name") and hasattr(item, "only_enforce_if")
    for position, own in enumerate(formula.provenance.objects):
        is_alike = own is not None and hasattr(own, "only_enforce_if") == is_constraint
        if is_alike and getattr(own, "index", None) == getattr(item, "index", ()):
            is_own = getattr(own, "model_proto", None) is getattr(item, "model_proto", None)
            if is_own and not hasattr(item, "start_expr"):
                return Found((position,))
    raise UsageError(f"{keyword}: this {type(item).__name__} is no constraint of the model")


class _Places:
    """Where the user's objects stand in a formula."""

    def __init__(self, formula: Formula) -> None:
        self._formula = formula

    @cached_property
    def labels(self) -> set[Label]:
        """Those that the user gave. Two expressions may print alike."""
        unlabelled = self._formula.provenance.unlabelled
        return {label for at, label in self._formula.groups.items() if at not in unlabelled}

    @cached_property
    def _by_identity(self) -> dict[int, list[int]]:
        positions: dict[int, list[int]] = {}
        for position, given in enumerate(self._formula.provenance.objects):
            positions.setdefault(id(given), []).append(position)
        for position, each in self._formula.non_clauses.items():
            own = positions.setdefault(
                id(each.source if isinstance(each, Expression) else each), []
            )
            if position not in own[-1:]:
                own.append(position)
        return positions

    def of(self, item: object) -> Found | None:
        positions = self._by_identity.get(id(item))
        return Found(tuple(positions)) if positions else None


class Wishes:
    """Spells what is assumed, chosen or asked about as a label.

    While those labels are read, a spare variable stands for each expression among them.
    """

    def __init__(self, formula: Formula) -> None:
        self._formula = formula
        self._variables = Variables(formula.naming, formula.variables)
        self._expressions: dict[str, Expression] = {}  # by the name of the spare variable
        self._names: dict[int, str] = {}  # of those, by the identity of the user's object
        self._spare: dict[int, Expression] = {}
        self.objects: dict[str, object] = {}  # the user's, by their labels

    def labels(self, given: Any, keyword: str) -> list[str]:
        if isinstance(given, Mapping):
            return [self._setting(key, value, keyword) for key, value in given.items()]
        items = as_list(given)
        return [self.label(item, keyword) for item in items]

    def label(self, item: Any, keyword: str) -> str:
        if is_from_cpmpy(item):
            label = self._of_cpmpy(item)
        elif package_of(item) == "ortools":
            label = self._of_ortools(item, keyword)
        elif is_expression(item) and (name := literal_name(item)):
            label = name
        elif isinstance(item, list | set | Mapping) or is_from_pysat(item):
            raise UsageError(
                f"{keyword} takes literals, by number or by name, and {item!r} is none"
            )
        else:
            label = item if isinstance(item, str) else readable(item, "_")
            self.take_value(label)
        self.objects.setdefault(label, item)
        return label

    def _setting(self, key: Any, value: Any, keyword: str) -> str:
        """An entry of a dict, such as a solution."""
        is_whole = isinstance(value, Integral) or is_number(value)
        is_ortools_integer = package_of(key) == "ortools" and not getattr(key, "is_boolean", True)
        if is_whole and (is_ortools_integer or (is_from_cpmpy(key) and not key.is_bool())):
            return self.label(key == int(value), keyword)
        number = self._variables.numbers.get(key) if isinstance(key, str) else None
        if number in self._formula.naming.booleans:  # whose name may look like a number
            name = Labels(self._formula).label(number)
        else:
            name = self.label(key, keyword)
        is_integer = any(each.name == name for each in self._formula.naming.integers.values())
        has_values = is_integer or (
            name not in self._formula.variables_by_name and Labels(self._formula).values_of(name)
        )
        if is_whole and value in (0, 1) and not has_values:
            opposite = name[1:] if name.startswith("-") and not self._is_name(name) else f"-{name}"
            return name if value else opposite
        if not (is_whole or isinstance(value, str)) or is_from_cpmpy(key):
            raise UsageError(f"{keyword}: {name} cannot have the value {value!r}")
        return self.label(f"{name}={int(value) if is_whole else value}", keyword)

    def _is_name(self, label: str) -> bool:
        return not self._formula.variables_by_name.keys().isdisjoint(
            [label, label.rpartition("#")[0]]
        )

    def take_value(self, text: str) -> None:
        """If a text such as `start=6` or `-start=6` sets an integer, let it be a label."""
        found = _VALUE.fullmatch(text) if self._formula.has_expressions else None
        number = self._variables.numbers.get(found[1]) if found else None
        if not found or number is None or number not in self._formula.naming.integers:
            return
        name = f"{found[1]}={found[2]}"
        if name not in self._formula.variables_by_name and name not in self._expressions:
            self._expressions[name] = self._value_expression(number, int(found[2]))

    def take_values(self, additions: Additions) -> None:
        """The same for all that is assumed or chosen."""
        given = [*additions.assumptions, *additions.assumption_files, *additions.choices]
        for each in given if self._formula.has_expressions else ():
            if isinstance(each, InputFile):
                for _, text in each.short_lines():
                    self.take_value(text)
            else:
                self.take_value(str(each))

    def _value_expression(self, number: int, value: int) -> Expression:
        expressions = (
            each for each in self._formula.non_clauses.values() if isinstance(each, Expression)
        )
        fitting = (e for e in expressions if number in e.variables or e.library == "ortools")
        return next(fitting).equation(number, value)

    def _of_ortools(self, item: Any, keyword: str) -> str:
        from qxcnf.input.cpsat import wish_for

        expression = wish_for(self._formula, item, keyword)
        if isinstance(expression, int):
            return Labels(self._formula).label(expression)
        name = expression.text(is_brief=False)
        name = name.replace(" == ", "=") if _VALUE.fullmatch(name.replace(" == ", "=")) else name
        if name.startswith(("-", '"')):  # it would be read as something else
            name = f"({name})"
        if name not in self._formula.variables_by_name:
            self._expressions.setdefault(name, expression)
        return name

    def _of_cpmpy(self, item: Any) -> str:
        if id(item) in self._names:
            return self._names[id(item)]
        expression = expression_of(item, self._variables.numbers)
        self._variables.declare(expression.tree)
        if is_variable(item):
            named = self._formula.with_naming(names=self._variables.naming.names)
            return Labels(named).label(expression.literal_for(item))
        name = str(item)
        is_value = is_comparison(item) and is_variable(item.args[0]) and is_number(item.args[1])
        if is_value and name == f"{item.args[0]} == {item.args[1]}":
            name = name.replace(" == ", "=")
            if name in self._expressions or name in self._formula.variables_by_name:
                return name
        if name.startswith(("-", '"')) or name.isdigit():  # it would be read as something else
            name = f"({name})"
        while name in self._expressions or name in self._formula.variables_by_name:
            name += f" #{len(self._expressions) + 1}"
        self._expressions[name] = expression
        self._names[id(item)] = name
        return name

    def with_spare_variables(self) -> Formula:
        naming = self._variables.naming
        if not self._expressions and naming.declared_variables <= self._formula.variables:
            return self._formula
        first = naming.declared_variables + 1
        self._spare = dict(enumerate(self._expressions.values(), first))
        names = {**naming.names, **dict(enumerate(self._expressions, first))}
        naming = replace(naming, names=names, declared_variables=first + len(self._spare) - 1)
        return Formula(self._formula.content, naming, self._formula.provenance)

    def meaning_of(self, literal: int) -> Expression | None:
        """The expression that a literal on a spare variable stands for."""
        expression = self._spare.get(abs(literal))
        return expression.opposite() if expression and literal < 0 else expression

    def without_spare_variables(self, formula: Formula) -> Formula:
        """The formula with the expressions in place of the unit clauses that stood for them."""
        first = len(self._formula.constraints)
        constraints = list(formula.constraints) if self._spare else formula.constraints
        objects = list(formula.provenance.objects) if formula.has_choices else []
        if formula.has_choices:
            objects += [None] * (len(constraints) - len(objects))
            labels = Labels(formula)
            given = {
                x: item for text, item in self.objects.items() for x in labels.candidates(text)
            }
            for position in formula.positions(range(formula.size)):
                objects[position] = given.get(
                    formula.literal_at(position) or 0, formula.groups[position]
                )
            formula = formula.with_provenance(objects=objects)
        if not self._spare:
            return formula
        assert isinstance(constraints, list)
        for position in range(first, len(constraints)):
            constraints[position] = (
                self.meaning_of(formula.literal_at(position) or 0) or constraints[position]
            )
        naming = self._variables.naming
        highest = max(self._formula.content.highest_variable, highest_variable(constraints[first:]))
        return formula.with_content(constraints=constraints, highest_variable=highest).with_naming(
            names=naming.names, declared_variables=naming.declared_variables
        )

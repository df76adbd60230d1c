"""A formula from a caller's Python objects: clauses, labelled constraints, or PySAT's formulas."""

import operator
import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

from qxcnf.errors import UsageError
from qxcnf.formula import BACKGROUND_LABEL, Clause, Formula, Label, Section, formula_of
from qxcnf.input.names.objects import names_from_object, readable
from qxcnf.labels import nearest
from qxcnf.messages import quoted


def formula_from_object(given: Any) -> Formula:
    """A formula from clauses, a mapping or one of PySAT's objects. Soft clauses come first."""
    if isinstance(given, str | bytes | os.PathLike):
        raise UsageError("expected a formula or clauses; read_formula() reads a file")
    if isinstance(given, Mapping):
        return _from_constraints(given)
    if not hasattr(given, "soft"):
        return formula_of(_clauses(given))
    _refuse_cardinality(given)
    soft = _clauses(given.soft, "soft: ")
    hard = _clauses(given.hard, "hard: ")
    background = range(len(soft), len(soft) + len(hard))
    formula = formula_of(soft + hard, dict.fromkeys(background, BACKGROUND_LABEL))
    return replace(formula, weights=dict(enumerate(map(_exact, getattr(given, "wght", ())))))


def built(constraints: Any, background: Any, names: Any, weights: Any) -> Formula:
    """What `build_formula` returns."""
    formula = formula_from_object(constraints)
    if weights is not None:
        formula = replace(formula, weights=_weights(formula, constraints, weights))
    clauses = list(formula.clauses)
    sections = []
    if isinstance(background, Mapping):
        for key, part in background.items():
            start = len(clauses)
            clauses += _clauses(part, f"background[{key!r}]: ")
            sections.append(Section(start, len(clauses), readable(key, " ")))
    else:
        clauses += _clauses(background, "background: ")
    added = dict.fromkeys(range(len(formula.clauses), len(clauses)), BACKGROUND_LABEL)
    whole = formula_of(clauses, {**formula.groups, **added})
    first_names, second_names = names_from_object(names)
    return replace(
        whole,
        weights=formula.weights,
        sections=[section for section in sections if section.start < section.stop],
        names=first_names,
        second_names=second_names,
        declared_variables=max(first_names, default=0),
    )


def label_for(key: object) -> Label:
    """A positive number stays one, as in GCNF. There 0 is the background, so here it is text."""
    return key if type(key) is int and key > 0 else readable(key, " ")


def _from_constraints(constraints: Mapping[object, Any]) -> Formula:
    clauses: list[Clause] = []
    groups: dict[int, Label] = {}
    keys: dict[str, object] = {}
    for key, constraint in constraints.items():
        label = label_for(key)
        if label == "":
            raise UsageError(f"the label {key!r} is blank")
        if (other := keys.setdefault(str(label), key)) is not key:
            raise UsageError(
                f"the labels {other!r} and {key!r} would both read {quoted(str(label))}"
            )
        own = _clauses(constraint, f"constraint {key!r}: ")
        groups.update(dict.fromkeys(range(len(clauses), len(clauses) + len(own)), label))
        clauses += own
    return formula_of(clauses, groups)


def _weights(formula: Formula, constraints: Any, weights: Any) -> dict[int, Fraction]:
    """Each member's weight, on its first clause. Plain clauses go by index, or in order."""
    firsts = list(map(formula.first_clause, range(formula.size)))
    if not isinstance(weights, Mapping):
        in_order = list(weights) if isinstance(weights, Iterable) else []
        if isinstance(constraints, Mapping) or len(in_order) != formula.size:
            raise UsageError(
                "weights is a mapping from label to weight, or a weight for each clause"
            )
        weights = dict(enumerate(in_order, 1))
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
    except ValueError:
        return Fraction(-1)


def _refuse_cardinality(given: Any) -> None:
    if getattr(given, "atmosts", None) or getattr(given, "atms", None):
        raise UsageError(
            "native cardinality constraints are not supported: encode them with CardEnc"
        )


def _clauses(given: Any, where: str = "") -> list[Clause]:
    """The clauses of a list, or of PySAT's CNF. `where` opens any message."""
    _refuse_cardinality(given)
    clauses = getattr(given, "clauses", given)
    if not isinstance(clauses, Iterable) or isinstance(clauses, str | bytes):
        raise UsageError(f"{where}expected a list of clauses or a CNF, not {type(given).__name__}")
    return [
        nonzero_integers(clause, f"{where}clause {index}")
        for index, clause in enumerate(clauses, 1)
    ]


def nonzero_integers(values: Any, what: str) -> tuple[int, ...]:
    try:
        integers = tuple(map(operator.index, values))
    except TypeError:
        hint = "; one clause alone is written [[1, -2]]" if isinstance(values, int) else ""
        raise UsageError(f"{what} is not a list of integers{hint}") from None
    if not all(integers):
        raise UsageError(f"{what} holds a 0; numbering starts at 1")
    return integers

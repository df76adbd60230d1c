"""A formula from a caller's Python objects: lists of clauses, or PySAT's CNF and WCNF."""

import operator
import os
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from typing import Any

from qxcnf.errors import UsageError
from qxcnf.formula import BACKGROUND_LABEL, Clause, Formula, formula_of


def formula_from_object(given: Any) -> Formula:
    """A formula from clauses or one of PySAT's objects. A WCNF's soft clauses come first."""
    if isinstance(given, str | bytes | os.PathLike):
        raise UsageError("expected a formula or clauses; read_formula() reads a file")
    if getattr(given, "atmosts", None) or getattr(given, "atms", None):
        raise UsageError("cardinality constraints are not supported")
    if not hasattr(given, "soft"):
        return formula_of(_clauses(getattr(given, "clauses", given), "clause"))
    soft = _clauses(given.soft, "soft clause")
    hard = _clauses(given.hard, "hard clause")
    background = range(len(soft), len(soft) + len(hard))
    formula = formula_of(soft + hard, dict.fromkeys(background, BACKGROUND_LABEL))
    return replace(formula, weights=dict(enumerate(map(_exact, getattr(given, "wght", ())))))


def _exact(weight: object) -> Fraction:
    """A weight as a fraction. One that is not finite is made negative, for cheapest to refuse."""
    try:
        return Fraction(str(weight))
    except ValueError:
        return Fraction(-1)


def _clauses(clauses: Any, noun: str) -> list[Clause]:
    if not isinstance(clauses, Iterable):
        raise UsageError(f"expected a formula or clauses, not {type(clauses).__name__}")
    return [nonzero_integers(clause, f"{noun} {index}") for index, clause in enumerate(clauses, 1)]


def nonzero_integers(values: Any, what: str) -> tuple[int, ...]:
    try:
        integers = tuple(map(operator.index, values))
    except TypeError:
        raise UsageError(f"{what} is not a list of integers") from None
    if not all(integers):
        raise UsageError(f"{what} holds a 0; numbering starts at 1")
    return integers

"""Pickles that hold plain data, and name only the function `load`.

Each object is a tag and its fields by name. So classes may move or be renamed, and may gain a field
that has a default. The tags, the names of the fields and the place of `load` must stay.
"""

import copyreg
from array import array
from collections.abc import Callable, Mapping
from dataclasses import fields, is_dataclass
from decimal import Decimal
from fractions import Fraction
from importlib import import_module
from typing import Any

from qxcnf.answers.explanation import Amount, Claim, Explanation
from qxcnf.answers.outcomes import Forced, Frequency, Repair, Summary, Verdict
from qxcnf.answers.printable import Printable, printed_by
from qxcnf.answers.results import Conflict, Result, Stats
from qxcnf.answers.shortage import Bound, Shortage
from qxcnf.answers.steps import EarlierStep, InputClause, Step
from qxcnf.api.printer import Printer
from qxcnf.errors import Doubt, UsageError
from qxcnf.formula.constraints import Integer
from qxcnf.formula.content import Content, ModelFrame
from qxcnf.formula.cpmpy.expression import CpmpyExpression
from qxcnf.formula.cpsat.expression import ModelExpression
from qxcnf.formula.cpsat.rules import Rule
from qxcnf.formula.formula import Formula
from qxcnf.formula.linear import Linear, Objective, StatedBound
from qxcnf.formula.naming import Naming, ValueOf
from qxcnf.formula.provenance import Origin, Provenance, Section
from qxcnf.options import Options, Relaxed

_CLASSES: dict[str, Any] = {
    "amount": Amount,
    "bound": Bound,
    "claim": Claim,
    "conflict": Conflict,
    "content": Content,
    "doubt": Doubt,
    "earlier step": EarlierStep,
    "explanation": Explanation,
    "forced": Forced,
    "frequency": Frequency,
    "input clause": InputClause,
    "integer": Integer,
    "linear": Linear,
    "model expression": ModelExpression,
    "model frame": ModelFrame,
    "naming": Naming,
    "objective": Objective,
    "options": Options,
    "origin": Origin,
    "printer": Printer,
    "provenance": Provenance,
    "relaxed": Relaxed,
    "repair": Repair,
    "result": Result,
    "rule": Rule,
    "section": Section,
    "shortage": Shortage,
    "stated bound": StatedBound,
    "stats": Stats,
    "step": Step,
    "summary": Summary,
    "value": ValueOf,
    "verdict": Verdict,
}
_TAGS = {kind: tag for tag, kind in _CLASSES.items()}
# Printing finds these anew. The user's own objects need not be fit for pickling.
_LEFT_OUT = {"read_bounds", "derivation", "by_constraint", "context", "objects"}
_OF_CPMPY = "cpmpy.expressions."


def load(tag: str, data: Any) -> Any:
    """Every pickle calls this."""
    if tag in _CLASSES:
        printer = data.pop("printer", None)
        loaded = _CLASSES[tag](**data)
        return printed_by(printer, loaded) if printer else loaded
    if tag not in _MAKERS:
        raise UsageError(f"this pickle holds a {tag}, and needs a later release of qxcnf")
    return _MAKERS[tag](*data)


class _Tagged:
    """What is pickled in place of an object of another library."""

    def __init__(self, tag: str, *data: Any) -> None:
        self._arguments = (tag, data)

    def __reduce__(self) -> tuple[Any, ...]:
        return load, self._arguments


def _reduce(thing: Any) -> tuple[Any, ...]:
    names = [each.name for each in fields(thing)] if is_dataclass(thing) else thing._fields
    data = {name: _plain(getattr(thing, name)) for name in names if name not in _LEFT_OUT}
    if isinstance(thing, Printable) and hasattr(thing, "_printer"):
        data["printer"] = thing._printer
    if isinstance(thing, Content):
        data["weights"] = {position: _plain(weight) for position, weight in thing.weights.items()}
    if isinstance(thing, Doubt):
        data.update(source=str(thing.source), problem="".join(thing.problem))
    return load, (_TAGS[type(thing)], data)


def _plain(value: Any) -> Any:
    if isinstance(value, range):
        return _Tagged("range", value.start, value.stop)
    if isinstance(value, Fraction):
        return _Tagged("fraction", value.numerator, value.denominator)
    if isinstance(value, Decimal):
        return _Tagged("decimal", str(value))
    return value.tolist() if isinstance(value, array) else value


def _reduce_formula(formula: Formula) -> tuple[Any, ...]:
    """The encoding is made anew. Its variables get the same numbers as before."""
    own = formula.for_cp_sat()
    is_encoded = bool(formula.encoding.parts)
    return load, (
        "formula",
        (own.content, own.naming, own.provenance, formula.is_for_cp_sat, is_encoded),
    )


def _formula(
    content: Content, naming: Naming, provenance: Provenance, is_for_cp_sat: bool, is_encoded: bool
) -> Formula:
    formula = Formula(content, naming, provenance, is_for_cp_sat=is_for_cp_sat)
    return formula.encoded() if is_encoded else formula


def _reduce_expression(expression: CpmpyExpression) -> tuple[Any, ...]:
    known: dict[int, Any] = {}
    tree, source = (_plain_tree(each, known) for each in (expression.tree, expression.source))
    return load, ("cpmpy expression", (tree, expression.numbers, source))


def _plain_tree(node: Any, known: dict[int, Any]) -> Any:
    """`known` has the nodes that have come before, so that those stay one object."""
    kind = type(node)
    if hasattr(node, "tolist"):  # of NumPy's
        items = _plain_tree(node.tolist(), known)
        return (
            _Tagged("array", items, kind.__module__.startswith(_OF_CPMPY)) if node.ndim else items
        )
    if kind in (list, tuple):
        return kind(_plain_tree(item, known) for item in node)
    if kind is dict:
        return {key: _plain_tree(value, known) for key, value in node.items()}
    if not kind.__module__.startswith(_OF_CPMPY):
        return node
    if id(node) not in known:
        state = _plain_tree(vars(node), known)
        known[id(node)] = _Tagged("cpmpy node", kind.__module__, kind.__name__, state)
    return known[id(node)]


def _array(items: list[Any], is_cpmpys: bool) -> Any:
    if is_cpmpys:
        return import_module("cpmpy").cpm_array(items)
    return import_module("numpy").array(items)


def _node(module: str, name: str, state: Mapping[str, Any]) -> Any:
    if not module.startswith(_OF_CPMPY):
        raise UsageError(f"this pickle names {module}, which is no part of CPMpy")
    node = object.__new__(getattr(import_module(module), name))
    vars(node).update(state)
    return node


_MAKERS: dict[str, Callable[..., Any]] = {
    "array": _array,
    "cpmpy expression": CpmpyExpression,
    "cpmpy node": _node,
    "decimal": Decimal,
    "formula": _formula,
    "fraction": Fraction,
    "range": range,
}

for _class in _TAGS:
    copyreg.pickle(_class, _reduce)
copyreg.pickle(Formula, _reduce_formula)
copyreg.pickle(CpmpyExpression, _reduce_expression)

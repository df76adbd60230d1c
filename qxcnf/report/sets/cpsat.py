"""`--format cp-sat` and `cp-sat-binary`: the set as a model, with all variables of the input."""

import json
import re
from collections.abc import Iterator, Sequence
from typing import Any

from qxcnf.answers.results import Result
from qxcnf.errors import UsageError
from qxcnf.formula.constraints import TAUTOLOGY, Constraint, Expression
from qxcnf.formula.cpsat.expression import ModelExpression
from qxcnf.formula.cpsat.rules import Rule, clause_rule, message_of
from qxcnf.formula.formula import Formula
from qxcnf.formula.linear import Linear
from qxcnf.formula.provenance import Origin
from qxcnf.input.cpsat import parsed
from qxcnf.report.sets.dimacs import REMAINDERS, listed_positions
from qxcnf.support.messages import storable

_SUMMARY = re.compile(r" ?\(qxcnf: [\w-]+, [\w-]+\)$")


def as_text(formula: Formula, result: Result) -> Iterator[str]:
    return _text(formula, *_answer(formula, result))


def as_bytes(formula: Formula, result: Result) -> bytes:
    return bytes(_answer(formula, result)[0].SerializeToString())


def whole_text(formula: Formula) -> Iterator[str]:
    """With each label as the name of its constraint."""
    model, positions = _model(formula, range(len(formula.constraints)))
    for constraint, position in zip(model.constraints, positions, strict=True):
        if position not in formula.provenance.unlabelled and formula.groups.get(position):
            constraint.name = storable(str(formula.groups[position]))
    names = {**formula.naming.names, **{v: i.name for v, i in formula.naming.integers.items()}}
    for variable, name in names.items():
        model.variables[variable - 1].name = name
    return _text(formula, model, positions)


def _answer(formula: Formula, result: Result) -> tuple[Any, list[int]]:
    """The model's name ends in the kind and the status, since a binary file has no comments."""
    model, positions = _model(formula, listed_positions(formula, result) if result.has_set else [])
    name = _SUMMARY.sub("", model.name)
    if result.kind not in REMAINDERS:
        kept = (formula.constraints[position] for position in result.positions)
        if not any(getattr(each, "role", "") == "objective" for each in kept):
            model.ClearField("objective")
        for field in ("floating_point_objective", "search_strategy", "solution_hint"):
            model.ClearField(field)
    if not result.has_set:
        model.Clear()
    model.name = f"{name} (qxcnf: {result.kind}, {result.status})".lstrip()
    return model, positions


def _model(formula: Formula, positions: Sequence[int]) -> tuple[Any, list[int]]:
    """The model, and the position in the formula of each of its constraints."""
    frame = formula.content.frame
    if frame is None:
        raise UsageError("the formats cp-sat and cp-sat-binary are only for a model of CP-SAT's")
    model = parsed(frame.data)
    rules: dict[int, Rule] = {}
    roles = set()
    for position in positions:
        constraint = formula.constraints[position]
        role = getattr(constraint, "role", "constraint")
        roles.add(role)
        if role == "assumption":
            model.assumptions.extend(_rule(constraint).fields["literals"])
        elif role == "constraint" and constraint != TAUTOLOGY:
            rules[position] = _rule(constraint)
            rules.update((each.position or 0, each) for each in rules[position].intervals)
    if "objective" not in roles and model.objective.domain:
        model.objective.ClearField("domain")
    indices = {position: index for index, position in enumerate(sorted(rules))}
    for position in indices:
        rule = rules[position]
        model.constraints.add(
            name=rule.name, **message_of(rule, lambda i: indices[i.position or 0])
        )
    return model, list(indices)


def _rule(constraint: Constraint) -> Rule:
    if isinstance(constraint, ModelExpression) and not constraint.is_denied:
        return constraint.rule
    if isinstance(constraint, Expression | Linear):
        raise UsageError("what the options add cannot be written as a model: use the format json")
    return clause_rule(constraint)


def _text(formula: Formula, model: Any, positions: list[int]) -> Iterator[str]:
    """A kind or an origin is a comment above its constraint or its variable."""
    provenance = formula.provenance
    constraints, variables = iter(positions), iter(range(1, len(model.variables) + 1))
    for line in str(model).splitlines(keepends=True):
        origin: Origin | None = None
        if line.startswith("variables {"):
            origin = provenance.variable_origins.get(next(variables))
        elif line.startswith("constraints {"):
            position = next(constraints)
            if formula.groups.get(position):
                position = formula.first_position(formula.owners[position])
            origin = provenance.origins.get(position)
            if origin and position in provenance.kinds:
                yield f"# qx kind {storable(provenance.kinds[position])}\n"
        if origin:
            yield f"# qx origin {json.dumps(origin.fields())}\n"
        yield line

"""A formula from OR-Tools' `CpModel`, or from a file that its `export_to_file` wrote.

A constraint has its index in the model. Then come the assumptions, the objective's domain, and the
holes in the variables' domains. Those holes and the intervals are background.
"""

import os
import re
import tempfile
from collections import Counter
from collections.abc import Iterator, Mapping
from importlib import import_module
from itertools import count
from typing import Any

from qxcnf.errors import GET_ORTOOLS, InputError, UsageError
from qxcnf.formula.constraints import BACKGROUND_LABEL, TAUTOLOGY, Constraint, Integer, Label
from qxcnf.formula.content import Content, ModelFrame
from qxcnf.formula.cpsat.expression import ModelExpression
from qxcnf.formula.cpsat.printing import interval_name
from qxcnf.formula.cpsat.rules import (
    INFINITY,
    INTERVAL_FIELDS,
    MINUS_INFINITY,
    Rule,
    is_constant,
    variable_of,
)
from qxcnf.formula.formula import Formula
from qxcnf.formula.naming import Naming
from qxcnf.formula.provenance import Origin, Provenance
from qxcnf.input.dimacs.comments import origin_in
from qxcnf.input.dimacs.tokens import Malformed
from qxcnf.support.messages import quoted

_MARKER = re.compile(r"# qx (kind|origin) (.*)")
_OPENING = re.compile(r"(constraints|variables) *:? *\{")


def formula_of_model(model: Any) -> Formula:
    """The model is only read."""
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "model.pb")
        if not model.export_to_file(path):
            raise UsageError("OR-Tools cannot write the model to a temporary file")
        with open(path, "rb") as stream:
            formula = formula_of_message(parsed(stream.read()))
    wrapper = import_module("ortools.sat.python.cp_model").Constraint
    objects = [wrapper(model, index) for index in range(len(model.proto.constraints))]
    for reference in model.proto.assumptions:
        variable = model.get_bool_var_from_proto_index(max(reference, ~reference))
        objects.append(variable if reference >= 0 else ~variable)
    objects += [None] * (len(formula.constraints) - len(objects))
    return formula.with_provenance(objects=objects)


def parsed(data: bytes = b"") -> Any:
    """A `CpModelProto` of protobuf's. OR-Tools' own class cannot list its fields."""
    try:
        return import_module("ortools.sat.cp_model_pb2").CpModelProto.FromString(data)
    except ImportError:
        raise UsageError(
            f"a model of CP-SAT's needs OR-Tools beside qxcnf: {GET_ORTOOLS}"
        ) from None


def read_model(data: bytes, source: str, is_binary: bool) -> Formula:
    message = parsed()
    text_format = import_module("google.protobuf.text_format")
    text = "" if is_binary else data.decode()
    try:
        if is_binary:
            message.ParseFromString(data)
        else:
            text_format.Parse(text, message)
        formula = formula_of_message(message, is_binary)
    except text_format.ParseError as error:
        problem = quoted(str(error).partition(" : ")[2] or str(error))
        raise InputError(source, error.GetLine(), f"in CP-SAT's text format: {problem}") from None
    except import_module("google.protobuf.message").DecodeError:
        raise InputError(source, None, "this binary model of CP-SAT's is damaged") from None
    except UsageError as error:
        raise InputError(source, None, str(error)) from None
    return _with_lines(formula.with_provenance(file=source), text, message)


def _with_lines(formula: Formula, text: str, message: Any) -> Formula:
    """With the line of each constraint, and the kinds and origins of the comments above them."""
    lines: dict[str, list[int]] = {"constraints": [], "variables": []}
    kinds = dict(formula.provenance.kinds)
    origins: dict[str, dict[int, Origin]] = {"constraints": {}, "variables": {}}
    above: dict[str, Any] = {}
    for number, line in enumerate(text.split("\n"), 1):
        if marker := _MARKER.match(line):
            try:
                above[marker[1]] = marker[2] if marker[1] == "kind" else origin_in(marker[2])
            except Malformed as problem:
                raise InputError(formula.provenance.file, number, str(problem)) from None
        elif opening := _OPENING.match(line):
            part = opening[1]
            if "origin" in above:
                origins[part][len(lines[part])] = above.pop("origin")
            if "kind" in above:
                kinds[len(lines["constraints"])] = above.pop("kind")
            lines[part].append(number)
    own = lines["constraints"]
    if len(own) != len(message.constraints):  # it is laid out in some other way
        return formula
    return formula.with_provenance(
        lines=own + [0] * (len(formula.constraints) - len(own)),
        kinds=kinds,
        origins=origins["constraints"],
        variable_origins={index + 1: each for index, each in origins["variables"].items()},
    )


def formula_of_message(
    message: Any, is_binary: bool = False, names: Mapping[int, str] | None = None
) -> Formula:
    """`names` has some for variables without one, by their indices."""
    _require_valid(message)
    declared = _variables(message, names or {})
    constraints: list[Constraint] = []
    labels: dict[int, str] = {}
    background: dict[int, str] = {}
    unlabelled = set()
    for position, expression in enumerate(_expressions(message, declared)):
        rule = expression.rule
        constraints.append(TAUTOLOGY if _says_nothing(expression) else expression)
        if rule.kind == "interval":
            background[position] = f"interval {interval_name(rule)}"
        elif not rule.kind or expression.role == "domain":
            background[position] = rule.name
        else:
            labels[position] = rule.name if rule.name.strip() else expression.text()
            if not rule.name.strip():
                unlabelled.add(position)
    uses = Counter(labels.values())
    groups: dict[int, Label] = dict.fromkeys(background, BACKGROUND_LABEL)
    groups.update(zip(labels, _distinct(labels), strict=True))
    kinds = {at: name for at, name in labels.items() if uses[name] > 1 and at not in unlabelled}
    provenance = Provenance(
        [0] * len(constraints),
        labelled_background=[(position, name) for position, name in background.items() if name],
        kinds=kinds,
        unlabelled=frozenset(unlabelled),
    )
    frame = _frame(message, is_binary)
    content = Content(constraints, max(1, len(declared)), groups, frame=frame)
    return Formula(content, _naming(declared), provenance)


def _require_valid(message: Any) -> None:
    native = import_module("ortools.sat.python.cp_model_helper")
    model = native.CpModelProto()
    model.parse_text_format(str(message))
    if problem := native.CpSatHelper.validate_model(model):
        raise UsageError(f"CP-SAT refuses the model: {quoted(' '.join(problem.split()), 200)}")


def _frame(message: Any, is_binary: bool) -> ModelFrame:
    rest = parsed()
    rest.CopyFrom(message)
    for name in ("constraints", "assumptions", "symmetry"):
        rest.ClearField(name)
    return ModelFrame(rest.SerializeToString(), is_binary)


def _distinct(names: Mapping[int, str]) -> Iterator[str]:
    """A name that has come before gets the number of its place, from 1."""
    taken = set(names.values())
    seen = set()
    for place, name in names.items():
        if name in seen:
            longer = (name + f" #{place + 1}" * times for times in count(1))
            name = next(each for each in longer if each not in taken)
        seen.add(name)
        yield name


def _variables(message: Any, given: Mapping[int, str]) -> dict[int, Integer]:
    declared = {
        index: Integer(each.name, each.domain[0], each.domain[-1])
        for index, each in enumerate(message.variables)
    }
    names = {
        index: each.name or given.get(index, f"x{index + 1}")
        for index, each in declared.items()
        if not is_constant(each)
    }
    for index, name in zip(names, _distinct(names), strict=True):
        declared[index] = declared[index]._replace(name=name)
    return {index + 1: each for index, each in declared.items()}


def _naming(declared: Mapping[int, Integer]) -> Naming:
    names = {v: name for v, (name, low, high) in declared.items() if (low, high) == (0, 1)}
    integers = {v: each for v, each in declared.items() if v not in names and each.name}
    return Naming(
        names, declared_variables=len(declared), integers=integers, booleans=frozenset(names)
    )


def _expressions(message: Any, declared: Mapping[int, Integer]) -> Iterator[ModelExpression]:
    rules = [_rule(each, position) for position, each in enumerate(message.constraints)]
    for rule in rules:
        intervals = INTERVAL_FIELDS & rule.fields.keys()
        cited = {name: [rules[index] for index in rule.fields[name]] for name in intervals}
        yield ModelExpression(rule._replace(fields={**rule.fields, **cited}), declared)
    for reference in message.assumptions:
        yield ModelExpression(Rule("bool_or", {"literals": [reference]}), declared, "assumption")
    if message.objective.domain:
        own = {
            name: list(getattr(message.objective, name)) for name in ("vars", "coeffs", "domain")
        }
        yield ModelExpression(
            Rule("linear", own, name="the objective's domain"), declared, "objective"
        )
    for index, variable in enumerate(message.variables):
        if len(variable.domain) > 2:
            fields = {"vars": [index], "coeffs": [1], "domain": list(variable.domain)}
            name = f"the domain of {declared[index + 1].name}"
            yield ModelExpression(Rule("linear", fields, name=name), declared, "domain")


def _rule(constraint: Any, position: int) -> Rule:
    kind = constraint.WhichOneof("constraint") or ""
    fields = _fields(getattr(constraint, kind)) if kind else {}
    if kind == "element" and "vars" in fields:  # the variable 0 is a default, and is not listed
        fields = {"index": 0, "target": 0, **fields}
    return Rule(kind, fields, tuple(constraint.enforcement_literal), constraint.name, position)


def _fields(message: Any) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for field, value in message.ListFields():
        if field.message_type:
            is_one = hasattr(value, "ListFields")
            fields[field.name] = _fields(value) if is_one else list(map(_fields, value))
        else:
            fields[field.name] = value if isinstance(value, int) else list(value)
    return fields


def _says_nothing(expression: ModelExpression) -> bool:
    """As an interval of a fixed size does, whose end is no variable of its own."""
    if expression.rule.kind != "interval":
        return not expression.rule.kind
    start, size, end, _ = expression.operands.task()
    return not size.terms and size.offset >= 0 and start.plus(size) == end


def wish_for(formula: Formula, item: Any, keyword: str) -> int | ModelExpression:
    """The literal or the expression for a Boolean variable, its negation, or a comparison."""
    own = (each for each in formula.non_clauses.values() if isinstance(each, ModelExpression))
    declared = getattr(next(own, None), "declared", {})
    if hasattr(item, "bounds") and all(each.index + 1 in declared for each in item.vars):
        ends = item.bounds.flattened_intervals()
        fields = {
            "vars": [variable.index for variable in item.vars],
            "coeffs": list(item.coeffs),
            "domain": [x if x in (INFINITY, MINUS_INFINITY) else x - item.offset for x in ends],
        }
        return ModelExpression(Rule("linear", fields), declared)
    if hasattr(item, "negated") and variable_of(item.index) in formula.naming.booleans:
        return int(item.index + 1 if item.index >= 0 else item.index)
    raise UsageError(f"{keyword} takes the model's literals and comparisons, and {item} is neither")

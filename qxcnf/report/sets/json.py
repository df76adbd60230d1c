"""`--format json`: one object on one line, in ASCII."""

import json
from collections.abc import Iterator
from dataclasses import asdict

from qxcnf.answers.results import Conflict, Result, indices_of, members_of
from qxcnf.formula.formula import Formula
from qxcnf.formula.linear import Linear
from qxcnf.report.formula import names_in
from qxcnf.report.status import cost_text

SCHEMA = 1


def json_line(fields: dict[str, object]) -> str:
    return json.dumps({"schema": SCHEMA, **fields}) + "\n"


def set_fields(result: Result) -> dict[str, object]:
    return {
        "kind": result.kind,
        "status": result.status,
        "clauses": result.clauses,
        "groups": result.groups,
        "size": result.size,
    }


def result_fields(formula: Formula, result: Result) -> dict[str, object]:
    fields = {**set_fields(result), "necessary": result.necessary}
    if result.lower_bound is not None:
        fields["lower_bound"] = result.lower_bound
    members = members_of(formula, result).values()
    fields["members"] = [_member(formula, positions) for positions in members]
    fields["names"] = names_in(formula, result.positions)
    fields["stats"] = asdict(result.stats)
    if result.solution is not None:
        fields["solution"] = result.model
    return fields


def _member(formula: Formula, positions: list[int]) -> dict[str, object]:
    others = formula.non_clauses
    fields: dict[str, object] = {
        "group": formula.groups.get(positions[0]),
        "clauses": indices_of(positions),
        "lines": list(map(formula.line, positions)),
        "literals": [None if at in others else formula.constraints[at] for at in positions],
    }
    if kind := formula.provenance.kinds.get(positions[0]):
        fields["kind"] = kind
    if origin := formula.provenance.origins.get(positions[0]):
        fields["origin"] = origin.fields()
    if others:
        own = map(others.get, positions)
        fields["linear"] = [each._asdict() if isinstance(each, Linear) else None for each in own]
    return fields


def json_result(formula: Formula, result: Result) -> Iterator[str]:
    yield json_with_cost(result_fields(formula, result), result)


def json_with_cost(fields: dict[str, object], result: Result) -> str:
    """The JSON line with exact costs, which `json` would round to floats."""
    line = _with_cost(json_line(fields).rstrip(), result.cost)
    if result.conflicts is not None:
        conflicts = ", ".join(map(_conflict, result.conflicts))
        line = f'{line[:-1]}, "conflicts": [{conflicts}]}}'
    return f"{line}\n"


def _conflict(conflict: Conflict) -> str:
    fields = {
        "group": conflict.group,
        "clauses": conflict.clauses,
        "result": set_fields(conflict.result),
        "hard_rules": conflict.hard_rules,
    }
    return _with_cost(json.dumps(fields), conflict.cost)


def _with_cost(text: str, cost: object) -> str:
    return text if cost is None else f'{text[:-1]}, "cost": {cost_text(cost)}}}'

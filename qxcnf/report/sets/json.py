"""`--format json`: one object on one line, in ASCII."""

import json
from collections.abc import Iterator
from dataclasses import asdict

from qxcnf.answers.results import Result, members_of
from qxcnf.model.formula import Formula
from qxcnf.report.sets.dimacs import names_in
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
    fields["members"] = [_member(formula, formula.as_written(positions)) for positions in members]
    fields["names"] = names_in(formula, formula.positions_at(result.clauses))
    fields["stats"] = asdict(result.stats)
    return fields


def _member(formula: Formula, starts: list[int]) -> dict[str, object]:
    fields: dict[str, object] = {
        "group": formula.groups.get(starts[0]),
        "clauses": formula.indices(starts),
        "lines": [formula.lines[start] for start in starts],
        "literals": [None if at in formula.linear else formula.clauses[at] for at in starts],
    }
    if formula.linear:
        fields["linear"] = [
            formula.linear[at]._asdict() if at in formula.linear else None for at in starts
        ]
    return fields


def json_result(formula: Formula, result: Result) -> Iterator[str]:
    yield json_with_cost(result_fields(formula, result), result)


def json_with_cost(fields: dict[str, object], result: Result) -> str:
    """The JSON line with the exact cost, which `json` would round to a float."""
    line = json_line(fields)
    return line if result.cost is None else f'{line[:-2]}, "cost": {cost_text(result.cost)}}}\n'

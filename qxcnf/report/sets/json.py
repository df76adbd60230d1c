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
    fields["members"] = [
        {
            "group": formula.groups.get(positions[0]),
            "clauses": [position + 1 for position in positions],
            "lines": [formula.lines[position] for position in positions],
            "literals": [formula.clauses[position] for position in positions],
        }
        for positions in members_of(formula, result).values()
    ]
    fields["names"] = names_in(formula, (index - 1 for index in result.clauses))
    fields["stats"] = asdict(result.stats)
    return fields


def json_result(formula: Formula, result: Result) -> Iterator[str]:
    yield json_with_cost(result_fields(formula, result), result)


def json_with_cost(fields: dict[str, object], result: Result) -> str:
    """The JSON line with the exact cost, which `json` would round to a float."""
    line = json_line(fields)
    return line if result.cost is None else f'{line[:-2]}, "cost": {cost_text(result.cost)}}}\n'

"""A trace as one JSON object."""

import json
from collections.abc import Iterator

from qxcnf.answers.results import Result
from qxcnf.formula.formula import Formula
from qxcnf.report.sets.json import SCHEMA, result_fields
from qxcnf.report.terminal import Style
from qxcnf.report.trace.numbering import Events, Numbering


def trace_json(formula: Formula, events: Events, style: Style) -> Iterator[str]:
    numbering = Numbering(formula, style)
    numbers = numbering.numbers
    separator = ""
    kept: list[int] = []
    for place, event in enumerate(events):
        if place == 0:  # not sooner, since the search may be refused
            yield f'{{"schema": {SCHEMA}, "steps": ['
        if isinstance(event, Result):
            fields = {"key": numbering.groups, **result_fields(formula, event)}
            yield f"], {json.dumps(fields)[1:]}\n"
            continue
        if event.answer is not None:
            tested = sorted(numbers[: event.start] + kept)
            yield separator + json.dumps({"tested": tested, "result": event.answer})
            separator = ", "
        if event.keeps:
            kept.append(numbers[event.start])

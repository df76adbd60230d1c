"""The lines of `qxcnf enumerate`, and its closing summary."""

from collections.abc import Iterator
from dataclasses import asdict

from qxcnf.formula import Formula
from qxcnf.labels import one_word
from qxcnf.messages import counted
from qxcnf.report.sets.competition import numbers
from qxcnf.report.sets.json import json_line, set_fields
from qxcnf.report.status import all_hold
from qxcnf.results import Result, Summary

_ENDINGS = {
    "complete": "the list is complete",
    "limit": "the limit is reached, so the list may be incomplete",
    "stopped": "stopped early, so the list may be incomplete",
    "background-unsatisfiable": "the background is unsatisfiable by itself; the list is complete",
}


def text_set(formula: Formula, result: Result) -> str:
    if formula.has_choices:
        members: Iterator[str] = (one_word(str(label)) for label in result.groups)
    else:
        members = numbers(formula, result)
    return " ".join(["U" if result.kind == "mus" else "C", *members]) + "\n"


def json_set(_formula: Formula, result: Result) -> str:
    return json_line(set_fields(result))


def json_summary(summary: Summary) -> str:
    return json_line(
        {
            "kind": "summary",
            "complete": summary.complete,
            **summary._asdict(),
            "most_frequent": [member._asdict() for member in summary.most_frequent],
            "stats": asdict(summary.stats),
        }
    )


def summary_remarks(formula: Formula, summary: Summary, kind: str) -> Iterator[str]:
    muses = counted(summary.muses, "MUS", "MUSes")
    mcses = counted(summary.mcses, "MCS", "MCSes")
    listed = {"mus": muses, "mcs": mcses}.get(kind, f"{muses} and {mcses}")
    if summary.status == "satisfiable":
        yield f"{listed}: {all_hold(formula)}, so the empty list is complete"
    else:
        yield f"{listed}: {_ENDINGS[summary.status]}"
    members = [
        f"{formula.describe(formula.owners[clauses[0] - 1])} in {times}"
        for _, clauses, times in summary.most_frequent
    ]
    if members:
        yield f"most often in the {muses} found: {', '.join(members)}"

"""The lines of `qxcnf enumerate`, and its closing summary."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict

from qxcnf.answers.outcomes import Summary
from qxcnf.answers.results import Result, indices_of, members_of
from qxcnf.formula.formula import Formula
from qxcnf.formula.labels import Labels, one_word
from qxcnf.report.clauses import located
from qxcnf.report.members import member_name
from qxcnf.report.sets.competition import numbers
from qxcnf.report.sets.json import json_line, set_fields
from qxcnf.report.status import all_hold, how_to_go_on
from qxcnf.support.messages import counted

_ENDINGS = {
    "complete": "the list is complete",
    "limit": "the limit is reached, so the list may be incomplete",
    "stopped": "stopped early, so the list may be incomplete",
    "background-unsatisfiable": "the background is unsatisfiable by itself; the list is complete",
}


def text_set(formula: Formula, result: Result, by_label: bool = False) -> str:
    members: Iterable[str]
    if formula.has_choices:
        members = (one_word(str(label)) for label in result.groups)
    elif by_label and not formula.numbered:
        members = _labels_or_indices(formula, result)
    else:
        members = numbers(formula, result)
    return " ".join(["U" if result.kind == "mus" else "C", *members]) + "\n"


def _labels_or_indices(formula: Formula, result: Result) -> Iterator[str]:
    for member, positions in members_of(formula, result).items():
        label = formula.label(member)
        if not isinstance(label, str):
            yield from map(str, indices_of(positions))
        elif label.isdigit():
            yield f'"{label}"'  # or it would read as an index
        else:
            yield one_word(label)


def json_set(result: Result) -> str:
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


def totals(muses: int, mcses: int, kind: str) -> str:
    """How many sets of this kind there are, or of both."""
    counts = {"mus": counted(muses, "MUS", "MUSes"), "mcs": counted(mcses, "MCS", "MCSes")}
    return counts.get(kind) or " and ".join(counts.values())


def summary_remarks(formula: Formula, summary: Summary, kind: str) -> Iterator[str]:
    listed = totals(summary.muses, summary.mcses, kind)
    if summary.status == "satisfiable":
        yield f"{listed}: {all_hold(formula)}, so the empty list is complete"
    elif summary.status == "stopped" and formula.provenance.is_incomplete:
        yield f"{listed}: the input may be cut off, so no MCS is known, and more MUSes may exist"
    elif summary.status == "stopped" and not (summary.muses or summary.mcses):
        yield f"{listed}: {_ENDINGS[summary.status]}{how_to_go_on(formula)}"
    else:
        yield f"{listed}: {_ENDINGS[summary.status]}"
    labels = Labels(formula)
    members = [
        f"{_name(formula, formula.owners[clauses[0] - 1], labels)} in {times}"
        for _, clauses, times in summary.most_frequent
    ]
    if members:
        yield f"most often in the {totals(summary.muses, 0, 'mus')} found: {', '.join(members)}"


def _name(formula: Formula, member: int, labels: Labels) -> str:
    """A single clause goes by its index, as in the list, and by its literal if it has but one."""
    name = member_name(formula, member, labels)
    if formula.label(member) is not None:
        return name
    if name == located(formula, formula.first_position(member)):
        return formula.describe(member)
    return f"{formula.describe(member)} ({name})"

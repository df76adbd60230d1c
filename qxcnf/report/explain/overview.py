"""What a conflict is about, for a reason by clause that is too long to show."""

from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from qxcnf.answers.explanation import Explanation
from qxcnf.formula.constraints import BACKGROUND_LABEL
from qxcnf.formula.formula import Formula
from qxcnf.formula.labels import is_hidden_in_reasons
from qxcnf.formula.patterns import alike, by_kind, folded, summary
from qxcnf.report.clauses import span
from qxcnf.report.explain.rules import Wording
from qxcnf.report.members import ROOM
from qxcnf.report.status import option
from qxcnf.report.terminal import Block, Row, with_commas
from qxcnf.support.messages import counted, listed, printable

MAX_PARTS = 7  # of the file
MAX_KINDS = 3  # of names
MAX_MENTIONED = 30  # names
_GAP = 20  # clauses between two parts of a file that has no headings


class Cluster(NamedTuple):
    """Clauses of the conflict that lie under one heading, or close together."""

    heading: str
    positions: list[int]


def cited_positions(formula: Formula, explanation: Explanation) -> list[int]:
    """The clauses of the MUS, and those of the background that its reason cites."""
    cited = {position for step in explanation.steps or () for position in step.positions}
    return sorted(cited.union(explanation.result.positions))


def overview(formula: Formula, explanation: Explanation) -> list[Block]:
    positions = [
        at for at in cited_positions(formula, explanation) if at not in formula.content.supposed
    ]
    rests_on = f"It rests on {counted(len(positions), 'clause')}"
    background = sum(formula.groups.get(position) == BACKGROUND_LABEL for position in positions)
    if background and not formula.has_choices:
        rests_on += f", {background} of them background"
    parts = _part_rows(formula, parts_of(formula, positions, MAX_PARTS))
    blocks = [Block(f"{rests_on}, in these parts of the input:", parts)]
    words = Wording(formula)
    if units := _unit_rows(formula, positions, words):
        blocks.append(Block("It starts from these unit clauses:", units))
    if names := _name_rows(formula, positions, words):
        blocks.append(Block("Its most frequent variables are:", names))
    return blocks


def ways_to_groups(formula: Formula) -> list[str]:
    """How to get a reason by constraint, for the line of options."""
    if formula.has_choices:
        return []
    if formula.provenance.sections:
        return [option(formula, "--sections", "sections=True")]
    if formula.provenance.is_for_python and not formula.provenance.file:
        return ["give the clauses of each constraint under a label, in a dict"]
    return ["add a line 'c qx group NAME' above each constraint"]


def parts_of(formula: Formula, positions: list[int], most: int) -> list[Cluster]:
    """The clauses by heading. Those under none are cut at the widest gaps, into `most` parts."""
    headed: dict[str, list[int]] = {}
    loose: dict[str | None, list[int]] = {}
    for position in positions:
        section = formula.long_section(position)
        if section or position in formula.provenance.comments:
            heading = (
                section.heading
                if section
                else " ".join(formula.provenance.comments[position].split())
            )
            headed.setdefault(printable(heading), []).append(position)
        else:
            loose.setdefault(formula.source(position), []).append(position)
    parts = [Cluster(heading, own) for heading, own in headed.items()]
    for own in loose.values():
        gaps = [(b - a, at) for at, (a, b) in enumerate(pairwise(own), 1) if b - a > _GAP]
        widest = sorted(gaps, reverse=True)[: max(0, most - len(headed) - len(loose))]
        cuts = sorted(at for _, at in widest)
        parts += [Cluster("", own[start:stop]) for start, stop in pairwise([0, *cuts, len(own)])]
    return sorted(parts, key=lambda part: part.positions[0])


def _part_rows(formula: Formula, parts: list[Cluster]) -> list[Row]:
    if len(parts) > MAX_PARTS:
        parts = _folded_by_kind(parts)
    largest = sorted(parts, key=lambda part: -len(part.positions))[:MAX_PARTS]
    rows = []
    for part in filter(largest.__contains__, parts):
        where = span(formula, part.positions[0], part.positions[-1])
        text = f"{part.heading} ({where})" if part.heading else where
        rows.append(Row(counted(len(part.positions), "clause"), text.split()))
    if len(parts) > MAX_PARTS:
        rest = sum(len(part.positions) for part in parts) - sum(len(p.positions) for p in largest)
        rows.append(Row(counted(rest, "clause"), ["elsewhere"]))
    return rows


def _folded_by_kind(parts: list[Cluster]) -> list[Cluster]:
    headed = {part.heading: part.positions for part in parts if part.heading}
    merged = [part for part in parts if not part.heading]
    for kind in by_kind(headed):
        merged.append(
            Cluster(summary(kind), sorted(at for heading in kind for at in headed[heading]))
        )
    return sorted(merged, key=lambda part: part.positions[0])


def _unit_rows(formula: Formula, positions: list[int], words: Wording) -> list[Row]:
    units = [clause[0] for clause in formula.clauses_at(positions) if len(set(clause)) == 1]
    units = [literal for literal in units if not is_hidden_in_reasons(formula, abs(literal))]
    rows = []
    for value, sign in ((words.on, 1), (words.off, -1)):
        if names := [words.name(abs(literal)) for literal in units if literal * sign > 0]:
            rows.append(Row(value, with_commas(folded(names, ROOM + ROOM // 2))))
    return rows


def _name_rows(formula: Formula, positions: list[int], words: Wording) -> list[Row]:
    uses = Counter(abs(literal) for clause in formula.clauses_at(positions) for literal in clause)
    own = [v for v, _ in uses.most_common() if not is_hidden_in_reasons(formula, v)][:MAX_MENTIONED]
    if not formula.naming.names:
        return (
            [Row("", listed(list(map(words.name, own[:MAX_PARTS])), "and").split())] if own else []
        )
    kinds = sorted(by_kind(map(words.name, sorted(own))), key=len, reverse=True)
    rows = [Row(str(len(kind)), alike(kind).split()) for kind in kinds[:MAX_KINDS] if kind[1:]]
    in_rows = {name for kind in kinds[: len(rows)] for name in kind}
    if others := [name for name in map(words.name, own) if name not in in_rows]:
        rows.append(Row("", with_commas(others[:MAX_PARTS])))
    return rows

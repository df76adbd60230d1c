"""A trace as the call tree, for Graphviz: the call on A2 is the left child, on A1 the right."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from itertools import accumulate

from qxcnf.answers.results import Result
from qxcnf.formula.formula import Formula
from qxcnf.quickxplain import Call
from qxcnf.report.status import remark
from qxcnf.report.terminal import Style
from qxcnf.report.trace.numbering import Events, Numbering
from qxcnf.support.messages import dot_label

MAX_NODES = 127
_MAX_RANGES = 5


def trace_dot(formula: Formula, events: Events, style: Style) -> Iterator[str]:
    everything = list(events)
    result = everything[-1]
    assert isinstance(result, Result)
    calls = [event for event in everything if isinstance(event, Call)]
    numbering = Numbering(formula, style)
    kept = sorted(call.start for call in calls if call.keeps)
    settled_from = min((c.start for c in calls if c.answer or c.keeps), default=formula.size)
    # Whole levels are cut, so that what is drawn is the top of the tree.
    per_level = Counter(call.depth for call in calls)
    levels = sum(total <= MAX_NODES for total in accumulate(per_level.values()))
    hidden = sum(call.depth >= levels for call in calls)

    caption = []
    if hidden:
        caption.append(f"The tree is cut: {hidden} of {len(calls)} calls are not drawn.")
    caption += filter(None, [remark(formula, result), *numbering.key(most=20)])
    yield "digraph quickxplain {\n"
    yield f'  graph [ordering=out, labelloc=t, fontname="Helvetica", label={dot_label(caption)}];\n'
    yield '  node [shape=box, style="rounded,filled", fontname="Helvetica", fontsize=11];\n'
    path: list[int] = []
    step = 0
    for node, call in enumerate(calls):
        if call.answer is not None:
            step += 1
        if call.depth >= levels:
            continue
        first = bisect_left(kept, call.start)
        after = bisect_left(kept, call.stop)
        tested = numbering.listing([*range(call.start), *kept[after:]], _MAX_RANGES)
        returned = numbering.listing(kept[first:after], _MAX_RANGES)
        lines = [
            f"A = {{{numbering.span(call.start, call.stop)}}}",
            "no test" if call.answer is None else f"step {step}: p({{{tested}}}) = {call.answer:d}",
            f"returns {{{returned}}}" if call.start >= settled_from else "unfinished",
        ]
        if call.depth == levels - 1 and hidden and not (call.answer or call.keeps):
            lines.append("(calls below are cut)")
        yield f"  n{node} [label={dot_label(lines)}, fillcolor={_colour(call)}];\n"
        path[call.depth :] = [node]
        if call.depth:
            yield f"  n{path[-2]} -> n{node};\n"
    yield "}\n"


def _colour(call: Call) -> str:
    if call.keeps:
        return "palegreen"
    return "gray88" if call.answer else "white"

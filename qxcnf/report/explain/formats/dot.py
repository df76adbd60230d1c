"""A derivation for Graphviz: boxes are clauses of the input, and arrows lead to what follows."""

from collections.abc import Iterator, Sequence

from qxcnf.answers.explanation import Explanation
from qxcnf.answers.reason import ConstraintStep
from qxcnf.formula.constraints import BACKGROUND, BACKGROUND_LABEL
from qxcnf.formula.formula import Formula
from qxcnf.formula.labels import Labels
from qxcnf.report.clauses import Spelling, located
from qxcnf.report.explain.opening import lack, opening
from qxcnf.report.explain.rules import Wording
from qxcnf.report.members import member_name
from qxcnf.report.terminal import Style, wrapped
from qxcnf.support.messages import dot_label, printable

MAX_DRAWN = 300  # steps


def reason_dot(formula: Formula, explanation: Explanation) -> Iterator[str]:
    spelling = Spelling(formula, Style())
    steps = explanation.steps or ()
    drawn = steps[-MAX_DRAWN:]
    hidden = max(0, len(steps) - MAX_DRAWN)
    caption = list(filter(None, [opening(formula, explanation), lack(formula, explanation)]))
    if hidden:
        caption.append(f"The first {hidden} of {len(steps)} steps are not drawn.")
    yield "digraph reason {\n"
    yield f'  graph [labelloc=t, fontname="Helvetica", label={dot_label(caption)}];\n'
    yield '  node [shape=box, style="rounded,filled", fontname="Helvetica", fontsize=11];\n'
    for index in sorted({index for step in drawn for index in step.from_clauses}):
        words = spelling.clause(formula.clauses[index - 1])
        label = dot_label([located(formula, index - 1), *wrapped(words, 40)])
        colour = "gray88" if formula.groups.get(index - 1) == BACKGROUND_LABEL else "lightblue"
        yield f"  c{index} [label={label}, style=filled, fillcolor={colour}];\n"
    for step in drawn:
        lines = (
            list(wrapped(spelling.clause(step.clause), 40)) if step.clause else ["contradiction"]
        )
        colour = "white" if step.clause else "salmon"
        yield f"  s{step.id} [label={dot_label(lines)}, fillcolor={colour}];\n"
        yield from (f"  c{index} -> s{step.id};\n" for index in step.from_clauses)
        yield from (f"  s{other} -> s{step.id};\n" for other in step.from_steps if other > hidden)
    if explanation.by_constraint and not steps:
        yield from _by_constraint(formula, explanation.by_constraint.steps[-MAX_DRAWN:])
    yield "}\n"


def _by_constraint(formula: Formula, steps: Sequence[ConstraintStep]) -> Iterator[str]:
    """For inequalities, which have no steps by clause."""
    words = Wording(formula)
    labels = Labels(formula)
    step_of: dict[object, int] = {}
    for number, step in enumerate(steps, 1):
        facts = words.bounds(step.facts)
        if step.alternatives:
            facts = words.one_of(step.alternatives)
        colour = "white" if facts else "salmon"
        label = dot_label(list(wrapped((facts or "contradiction").split(), 40)))
        yield f"  s{number} [label={label}, fillcolor={colour}];\n"
        for member, (first, *_) in step.constraints:
            if member == BACKGROUND:
                name, colour = printable(formula.hard_rule(first)) or "background", "gray88"
            else:
                name, colour = member_name(formula, member, labels), "lightblue"
            yield f"  c{first} [label={dot_label([name])}, style=filled, fillcolor={colour}];\n"
            yield f"  c{first} -> s{number};\n"
        premises = step_of.keys() & {*step.premises, *step.cases}
        for earlier in sorted(set(map(step_of.__getitem__, premises))):
            yield f"  s{earlier} -> s{number};\n"
        step_of.update(dict.fromkeys([*step.facts, step.alternatives], number))

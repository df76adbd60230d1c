"""What the helper variables that stay in a reason stand for."""

from qxcnf.formula.constraints import Clause
from qxcnf.formula.labels import is_hidden_in_reasons
from qxcnf.report.explain.by_clause.citations import Citations
from qxcnf.report.explain.rules import MAX_NAMES, Wording
from qxcnf.support.messages import listed


def helper_notes(citations: Citations, words: Wording) -> str:
    """Sentences on the helpers that the reason mentions; empty if it has none."""
    formula = citations.formula
    variables = {abs(x) for reason in citations.inputs() for x in citations.clause(reason)}
    helpers = sorted(variable for variable in variables if is_hidden_in_reasons(formula, variable))
    if not helpers:
        return ""
    names = [words.name(helper) for helper in helpers[:MAX_NAMES]]
    if len(helpers) > MAX_NAMES:
        names.append(f"{len(helpers) - MAX_NAMES} more")
    what = "is a helper variable" if len(helpers) == 1 else "are helper variables"
    sentences = [f"{listed(names, 'and')} {what} of the encoding."]
    usable = [formula.clauses[position] for position in citations.usable_positions()]
    for helper in helpers[:MAX_NAMES]:
        own = [clause for clause in usable if helper in clause or -helper in clause]
        for literal in (helper, -helper):
            if inputs := _conjunction(literal, own):
                sentences.append(f"{words.facts([literal])} exactly if {words.facts(inputs)}.")
                break
    return " ".join(sentences)


def _conjunction(literal: int, clauses: list[Clause]) -> list[int] | None:
    """A few literals whose conjunction the clauses make equal to this one, if there are such."""
    implied = {x for clause in clauses if len(clause) == 2 and -literal in clause for x in clause}
    for clause in clauses:
        inputs = [-other for other in clause if other != literal]
        if literal in clause and 0 < len(inputs) <= MAX_NAMES and implied.issuperset(inputs):
            return inputs
    return None

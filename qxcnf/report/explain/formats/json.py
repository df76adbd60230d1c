"""A derivation as JSON."""

from collections.abc import Iterator

from qxcnf.answers.derivation import Explanation
from qxcnf.model.formula import Formula
from qxcnf.report.explain.by_constraint.sums import shortage_fields
from qxcnf.report.sets.dimacs import names_in
from qxcnf.report.sets.json import json_with_cost, result_fields


def reason_json(formula: Formula, explanation: Explanation) -> Iterator[str]:
    fields = result_fields(formula, explanation.result)
    steps = explanation.steps
    fields["steps"] = steps and [
        {"id": s.id, "clause": s.clause, "from_clauses": s.from_clauses, "from_steps": s.from_steps}
        for s in steps
    ]
    if explanation.claim:
        fields["why"] = explanation.why
        fields["claim"] = explanation.claim.clauses
    if steps:  # the background that it cites brings in more variables
        cited = {index - 1 for step in steps for index in step.from_clauses}
        fields["names"] = names_in(formula, cited.union(i - 1 for i in explanation.result.clauses))
    shortage = explanation.shortage
    fields["shortage"] = shortage and shortage_fields(formula, shortage)
    yield json_with_cost(fields, explanation.result)

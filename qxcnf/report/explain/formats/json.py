"""A derivation as JSON."""

from collections.abc import Iterator
from dataclasses import asdict

from qxcnf.answers.explanation import Explanation
from qxcnf.formula.formula import Formula
from qxcnf.formula.linear import Linear
from qxcnf.report.explain.by_constraint.sums import shortage_fields
from qxcnf.report.explain.overview import cited_positions
from qxcnf.report.formula import names_in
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
        if isinstance(explanation.claim.constraint, Linear):
            fields["linear_claim"] = explanation.claim.constraint._asdict()
    if steps:  # the background that it cites brings in more variables
        fields["names"] = names_in(formula, cited_positions(formula, explanation))
    shortage = explanation.shortage
    fields["shortage"] = shortage and shortage_fields(formula, shortage)
    fields["amounts"] = list(map(asdict, explanation.amounts))
    yield json_with_cost(fields, explanation.result)

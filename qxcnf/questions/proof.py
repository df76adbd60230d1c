"""An LRAT refutation of a MUS."""

from functools import partial

from qxcnf.answers.results import Result, members_of
from qxcnf.model.formula import Formula
from qxcnf.process.supervisor import Supervisor
from qxcnf.process.watch import Watch
from qxcnf.proof.write import prove


def ask_proof(formula: Formula, mus: Result, watch: Watch) -> list[str] | None:
    """The lines of a refutation of the DIMACS answer; None if stopped."""
    clauses = [formula.clauses[at] for at in formula.answer_positions(members_of(formula, mus))]
    supervisor: Supervisor[list[str]] = Supervisor("proving", partial(prove, clauses), 0, watch)
    return supervisor.last()

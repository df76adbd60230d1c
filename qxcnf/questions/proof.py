"""An LRAT refutation of a MUS."""

from functools import partial

from qxcnf.answers.results import Result, members_of
from qxcnf.formula.constraints import Clause
from qxcnf.formula.formula import Formula
from qxcnf.process.supervisor import Supervisor
from qxcnf.process.watch import Watch
from qxcnf.proof.write import prove
from qxcnf.search.board import Board


def ask_proof(formula: Formula, mus: Result, watch: Watch) -> list[str] | None:
    """The lines of a refutation of the DIMACS answer; None if stopped."""
    clauses = formula.clauses_at(formula.answer_positions(members_of(formula, mus)))
    supervisor: Supervisor[list[str]] = Supervisor("proving", partial(_proof, clauses), 0, watch)
    return supervisor.last()


def _proof(clauses: list[Clause], board: Board) -> list[str]:
    return prove(clauses, board.tally)

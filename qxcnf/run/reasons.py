"""A MUS's derivation and its proof, under a watch."""

from functools import partial

from qxcnf.derivation import Explanation, Step
from qxcnf.formula import Formula
from qxcnf.results import Result, members_of
from qxcnf.run.supervisor import Search
from qxcnf.run.watch import Watch


def ask_explanation(formula: Formula, result: Result, watch: Watch) -> Explanation:
    from qxcnf.search.explanation import derive

    if not result.is_mus:
        return Explanation(result)
    search: Search[tuple[Step, ...]]
    search = Search(partial(derive, formula, list(members_of(formula, result))), 0, watch)
    steps = search.last()
    return Explanation(result, steps or None, too_long=steps == ())


def ask_proof(formula: Formula, mus: Result, watch: Watch) -> list[str] | None:
    """The lines of a refutation of the DIMACS answer; None if stopped."""
    from qxcnf.proof.write import prove

    clauses = [formula.clauses[at] for at in formula.answer_positions(members_of(formula, mus))]
    search: Search[list[str]] = Search(partial(prove, clauses), 0, watch)
    return search.last()

"""An LRAT refutation for others to check."""

from collections.abc import Sequence

from qxcnf import tuning
from qxcnf.errors import SearchError
from qxcnf.formula.constraints import Clause
from qxcnf.proof.check import BadProof, RatStep, check_proof
from qxcnf.proof.read import text_steps
from qxcnf.solvers.sat.proof import lemmas_of
from qxcnf.solvers.tally import Tally
from qxcnf.tuning import Backend

# A prover eliminates variables after a conflict for each clause, or after this many. Higher
# eliminates later on large sets.
ELIMINATION_WAIT = 2000


def prove(clauses: Sequence[Clause], tally: Tally) -> list[str]:
    """The lines of a proof that uses all its steps, and that our own checker has accepted."""
    prover = eliminating(tuning.FOR_PROOFS, len(clauses))
    lemmas = enumerate(lemmas_of(clauses, prover, tally), len(clauses) + 1)
    lines = [
        " ".join(map(str, [name, *clause, 0, *(hint + 1 for hint in hints), "0\n"]))
        for name, (clause, hints) in lemmas
    ]
    try:
        check_proof(clauses, text_steps(enumerate(lines, 1)))
    except (BadProof, RatStep) as fault:
        raise SearchError(f"internal fault: the solver's proof fails: {fault}") from None
    return lines


def eliminating(prover: Backend, clauses: int) -> Backend:
    """The prover, set to eliminate variables after a wait in proportion to the clauses."""
    wait = min(clauses, ELIMINATION_WAIT)
    return prover._replace(options={**prover.options, "elimint": wait})

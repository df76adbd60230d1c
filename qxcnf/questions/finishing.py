"""What `mus` and `mcs` do alike with an answer: make one of a stopped search, and finish one."""

from dataclasses import replace

from qxcnf.answers.results import Kind, Result, result_of
from qxcnf.errors import SearchError
from qxcnf.formula.formula import Formula
from qxcnf.options import CP_SAT, Options
from qxcnf.process.watch import Watch
from qxcnf.search.board import Board
from qxcnf.search.working import NECESSARY


def so_far(formula: Formula, kind: Kind, board: Board) -> Result:
    """The answer of a search that was stopped: its working set, if that is confirmed."""
    working = board.working
    if not working.holds:
        return Result(kind, "unknown", stats=board.stats())
    necessary = working.count(NECESSARY)
    return result_of(formula, kind, "stopped", working.members(), board.stats(), necessary)


def finished(formula: Formula, result: Result, options: Options, watch: Watch) -> Result:
    """The result, confirmed and with a solution where the options ask for those."""
    result = _verified(formula, result, options, watch)
    # CPMpy's translation into clauses is not trusted, so a model must confirm what it says.
    if not (options.wants_solution or (formula.has_expressions and options.solver != CP_SAT)):
        return result
    from qxcnf.questions.solution import with_solution

    return with_solution(formula, result, options, watch)


def _verified(formula: Formula, result: Result, options: Options, watch: Watch) -> Result:
    """The result, confirmed if the options ask for that. If time runs out, it is only `stopped`."""
    if not options.verify or result.status in ("stopped", "unknown", "in-no-mus", "too-costly"):
        return result
    from qxcnf.questions.verify import answer_of, ask_verdict

    claim = result
    if result.status != "minimal":  # the empty set is then the one MCS, or the one MUS
        claim = Result("mcs" if result.status == "satisfiable" else "mus", "minimal")
    verdict = ask_verdict(formula, answer_of(claim), Options(solver=options.solver), watch)
    if verdict.status == "unknown":
        watch.warn("--verify was stopped before it was done")
        return replace(result, status="stopped" if result.has_set else "unknown")
    if not verdict:
        raise SearchError(f"internal fault: the answer failed --verify: {verdict.message}")
    return result

"""Exit codes."""

from qxcnf.answers.results import Result

OK = 0
NO = 1
BAD_INPUT = 2
STOPPED = 3
FAULT = 4
PIPE_CLOSED = 141  # what shells report for a program that SIGPIPE ends


class PipeClosed(Exception):
    """The reader of the output has gone."""


def for_verdict(result: Result) -> int:
    """For a command that succeeds if there is a solution."""
    return {"satisfiable": OK, "unknown": STOPPED}.get(result.status, NO)


def for_result(result: Result, output_format: str) -> int:
    if result.status == "in-no-mus":
        return NO
    if output_format == "competition":
        return {"satisfiable": 10, "stopped": 0, "unknown": 0}.get(result.status, 20)
    if result.status in ("stopped", "unknown") and not result.is_settled:
        return STOPPED
    return OK if result.has_set and result.status != "satisfiable" else NO

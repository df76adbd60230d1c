"""Asking what searches cost, and what plain QuickXPlain would."""

from time import perf_counter

from qxcnf.answers.results import members_of
from qxcnf.formula.formula import Formula
from qxcnf.options import Options
from qxcnf.process.watch import Watch
from qxcnf.questions.mus import ask_mus
from qxcnf.report.stats import Run, Seconds

PREFERRED_SECONDS = 3  # that the preferred MUS may take, if no run was asked to find it


def ask_stats(
    formula: Formula, combinations: list[Options], watch: Watch, file: str, reading: float
) -> list[Run]:
    """A run for each of the options. `reading` is the seconds that the file took."""
    runs = []
    for options in combinations:
        started = perf_counter()
        result, trimming = ask_mus(formula, options, watch)
        seconds = Seconds(reading, trimming, perf_counter() - started - trimming)
        has_background = bool(formula.background)
        runs.append(
            Run(file, options.mode, options.split, formula.size, has_background, result, seconds)
        )
    return runs


def with_preferred(formula: Formula, runs: list[Run], solver: str, watch: Watch) -> list[Run]:
    """The runs with the MUS that plain QuickXPlain finds, if that is soon known."""
    finished = [run for run in runs if run.result.is_mus]
    if not finished:
        return runs
    preferred = next((run.result for run in finished if _is_preferred(run)), None)
    if preferred is None:
        options = Options(mode="preferred", solver=solver)
        preferred = ask_mus(formula, options, watch.within(PREFERRED_SECONDS)).result
    if not preferred.is_mus:
        return runs
    members = sorted(members_of(formula, preferred))
    return [run._replace(preferred=members) for run in runs]


def _is_preferred(run: Run) -> bool:
    is_the_only_one = run.result.size in (0, run.members)
    return is_the_only_one or run.mode in ("preferred", "textbook")

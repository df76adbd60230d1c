"""What a script's solves gave, in words, and how to pick one."""

from qxcnf.input.recording.members import shown_path
from qxcnf.process.script import ScriptRun
from qxcnf.support.messages import counted, listed, printable

_VERDICTS = {True: "satisfiable", False: "unsatisfiable", None: "undecided"}


def which_solve(run: ScriptRun, number: int) -> str:
    """Such as "solve 2 (plan.py:16)"."""
    file, line, *_ = run.solves[number - 1]
    return f"solve {number} ({printable(shown_path(file))}:{line})" if file else f"solve {number}"


def without_conflict(run: ScriptRun) -> str:
    """For a script that ran to its end, and whose last solve needs no explaining."""
    verdicts = [solve.verdict for solve in run.solves]
    last = _VERDICTS[verdicts[-1]]
    if len(verdicts) == 1:
        sentences = [f"The script made one solve, and it was {last}."]
    else:
        counts = [f"{verdicts.count(v)} {word}" for v, word in _VERDICTS.items() if v in verdicts]
        ending = "only ends an enumeration" if run.ends_an_enumeration else f"was {last}"
        total = counted(len(verdicts), "solve")
        sentences = [f"The script made {total}: {listed(counts, 'and')}. The last {ending}."]
    if run.exit_code:
        sentences.append(f"Then the script {_failure(run)}.")
    failed = [number for number, verdict in enumerate(verdicts, 1) if not verdict]
    if failed:
        sentences.append(f"For {which_solve(run, failed[-1])}, give --solve {failed[-1]}.")
    return " ".join(sentences)


def without_formula(run: ScriptRun, asked: int | None) -> str:
    """For a script that was stopped or has failed, or that did not make the solve."""
    number = len(run.solves)
    if run.unwritten:
        return f"the solve cannot be handed over: {printable(run.unwritten)}"
    if number and not run.solves[-1].has_returned and number != asked:
        opening = "stopped" if run.is_stopped else f"the script {_failure(run)}"
        return (
            f"{opening} during {which_solve(run, number)}; "
            f"--solve {number} explains it without waiting for the solver"
        )
    made = f"after {counted(number, 'solve')}" if number else "before any solve"
    advice = ""
    if number and run.solves[-1].verdict is False and not asked:
        advice = f"; --solve {number} explains the last"
    if run.is_stopped:
        return f"stopped {made}{advice}"
    if run.missing_module:
        return (
            f"the script failed {made}: {printable(run.python)} has no module "
            f"{printable(run.missing_module)}; --python picks another interpreter"
        )
    if run.exit_code:
        return f"the script {_failure(run)} {made}{advice}"
    if number:
        return f"there is no solve {asked}: the script made {counted(number, 'solve')}"
    return (
        "the script made no solve with PySAT, CPMpy or OR-Tools; if it calls an outside solver "
        "or solves in other processes, save its formula and give that to 'qxcnf explain'"
    )


def _failure(run: ScriptRun) -> str:
    if run.error:
        return f"failed with {printable(run.error)}"
    if run.exit_code < 0:
        return f"was killed by signal {-run.exit_code}"
    return f"exited with the code {run.exit_code}" if run.exit_code else "left the solver"

"""qxcnf run"""

import os
from typing import Any

import click

from qxcnf.answers.explanation import Explanation
from qxcnf.answers.results import Result
from qxcnf.cli import delivery, exits, flags
from qxcnf.cli.output import Input, replaces_input, say
from qxcnf.cli.reasons import explainer_and_writer, write_all
from qxcnf.cli.session import Session
from qxcnf.cli.solves import which_solve, without_conflict, without_formula
from qxcnf.errors import InputError, UsageError
from qxcnf.formula.formula import Formula, formula_of
from qxcnf.input.claims import with_targets
from qxcnf.input.recording.formula import recorded_formula
from qxcnf.options import ALL_MODES, Options
from qxcnf.process.script import ScriptRun, default_python, run_script
from qxcnf.questions.explain.answer import Explained
from qxcnf.questions.incomplete import require_whole
from qxcnf.questions.solver_choice import for_solver, solver_for
from qxcnf.recorder.data import Request
from qxcnf.report.formula import saved_text
from qxcnf.report.sets.cpsat import whole_text
from qxcnf.report.terminal import paragraph
from qxcnf.support.messages import capitalised


@click.command(
    "run",
    cls=flags.Command,
    short_help="Run a Python script, and find its faulty line.",
    context_settings={"allow_interspersed_args": False},
)
@click.argument("script", type=flags.INPUT)
@click.argument("arguments", metavar="[ARGS]...", nargs=-1, type=click.UNPROCESSED)
@click.option(
    "-m", "--module", "is_module", is_flag=True, help="SCRIPT is a module, as for python."
)
@click.option(
    "--python",
    metavar="PATH",
    help="The interpreter for the script.  [default: that of the active environment]",
)
@click.option(
    "--solve",
    type=click.IntRange(1),
    metavar="N",
    help="Take the Nth solve, and stop the script there.  [default: the last]",
)
@click.option(
    "--save",
    type=flags.OUTPUT,
    metavar="FILE",
    help="Write the formula here, with its names and lines, for the other commands.",
)
@flags.output_format("text", "json", "html")
@flags.every
@flags.relax
@flags.full
@flags.mode(ALL_MODES)
@flags.solver
@flags.common
def command(
    script: str,
    arguments: tuple[str, ...],
    is_module: bool,
    python: str | None,
    solve: int | None,
    save: str | None,
    output_format: str,
    every: bool,
    relax: tuple[str, ...],
    full: bool,
    mode: str,
    solver: str,
    **common: Any,
) -> int:
    """Run SCRIPT, and explain its last solve if that has no solution.

    The script is really run, with all its effects, as by python. It may use PySAT, CPMpy or
    OR-Tools' CP-SAT, and needs no change. What it prints goes to standard error. Options for qxcnf
    come before SCRIPT.

    Exits with 0 if the solve has a solution, 1 if it has none, 2 if no solve was seen and 3 if
    stopped.

    \b
    Examples:
      qxcnf run timetable.py --slots 4
      qxcnf run --solve 2 -m planner problem.txt
      qxcnf run --save week.cnf week.py
    """
    if relax and every:
        raise UsageError("--relax does not go with --all")
    if not is_module and not os.path.isfile(script):
        raise InputError(script, None, "there is no such file; -m runs a module")
    with Session(**common) as session, delivery.optional_file(session, "--save", save) as saved:
        request = Request("", is_module, solve, wants_satisfiable=save is not None)
        python = python or default_python(script)
        run = run_script(python, [script, *arguments], request, session.watch)
        modules = [Input("script", path) for path in run.modules]
        for output in session.outputs:
            replaces_input(output, "the output", modules)
        is_explained = bool(solve) or run.ends_in_a_conflict
        if run.recording is None and (is_explained or not run.is_finished or run.unwritten):
            session.keep_target = True
            say(without_formula(run, solve))
            return exits.STOPPED if run.is_stopped else exits.BAD_INPUT
        formula = session.warned(recorded_formula(run.recording)) if run.recording else None
        if formula and save:
            require_whole(formula)
            saved.extend(whole_text(formula) if formula.content.frame else saved_text(formula))
            if formula.has_expressions:
                form = "CP-SAT's text format" if formula.content.frame else "OPB"
                session.remark(f"{save} is in {form}, since the model has more than clauses")
        if formula is None or not is_explained:
            return _without_conflict(session, run, output_format)
        if len(run.solves) > 1:
            session.remark(f"this is {which_solve(run, len(run.solves))}")
        formula = session.prepared(formula)
        options = Options(mode, solver=solver_for(formula, solver))
        formula = for_solver(formula, options.solver, session.watch)
        if not session.watch.expired:
            options = with_targets(options, formula, None, relax)
        code = _explain(session, formula, options, output_format, full, every)
        if code == exits.OK and not solve:
            session.remark("the script's solver found no solution, but what was recorded has one")
        return code


def _explain(
    session: Session, formula: Formula, options: Options, form: str, full: bool, every: bool
) -> int:
    session.show_progress()
    explainer, writer = explainer_and_writer(session, options, form, full)
    if not every:
        writer.write([explainer.one(formula)])
    elif write_all(session, writer, formula, explainer):
        return exits.NO
    return exits.for_verdict(writer.results[0])


def _without_conflict(session: Session, run: ScriptRun, form: str) -> int:
    if not run.is_finished:
        session.keep_target = True
        say(without_formula(run, None))
        return exits.BAD_INPUT
    summary = without_conflict(run)
    is_decided = run.solves[-1].verdict is not None
    result = Result("mus", "satisfiable" if is_decided else "unknown")
    if form == "text":
        session.send(paragraph(capitalised(summary), session.output.for_people()))
    else:
        _, writer = explainer_and_writer(session, Options(), form, full=False)
        writer.write([Explained(formula_of([]), Explanation(result))], with_remarks=False)
        session.remark(summary)
    return exits.for_verdict(result)

"""qxcnf mus"""

from time import perf_counter
from typing import Any

import click

from qxcnf.cli import delivery, exits, flags
from qxcnf.cli.session import Session
from qxcnf.options import ALL_MODES, Options
from qxcnf.questions.mus import ask_mus
from qxcnf.report.status import mus_summary


@click.command("mus", cls=flags.Command, short_help="Find one minimal unsatisfiable subset.")
@flags.file
@flags.set_format(*delivery.FORMATS)
@flags.including
@flags.full
@flags.mode(ALL_MODES)
@flags.split()
@flags.solver
@flags.jobs
@flags.without
@flags.verify
@flags.proof_to_write
@flags.solution
@flags.common
def command(
    file: str,
    output_format: str | None,
    including: str | None,
    full: bool,
    mode: str,
    split: str,
    solver: str,
    jobs: int,
    without: tuple[str, ...],
    verify: bool,
    proof: str | None,
    solution: str | None,
    **common: Any,
) -> int:
    """Find a minimal unsatisfiable subset (MUS) of FILE, or of standard input.

    Exits with 0 for a MUS, 1 if the formula is satisfiable or no MUS holds what --including
    names, 2 for bad input and 3 if stopped.

    \b
    Examples:
      qxcnf mus formula.cnf --format text
      qxcnf mus big.cnf.xz --timeout 60 -o core.cnf --proof core.lrat
      qxcnf mus model.dimacs --choose HZ_100 --choose HZ_1000 --format text
    """
    started = perf_counter()
    options = Options(
        mode, split, solver, jobs, without, verify, wants_solution=solution is not None
    )
    session = Session(**common, replaceable=delivery.replaceable(output_format))
    with (
        session,
        delivery.proof_file(session, proof) as prove,
        delivery.solution_file(session, solution) as save,
    ):
        formula = session.read(file, solver, may_pack=mode == "fast" and including is None)
        if including is not None and not session.watch.expired:
            from qxcnf.input.claims import with_targets

            options = with_targets(options, formula, including, ())
        session.show_progress()
        result = ask_mus(formula, options, session.watch).result
        is_proved = prove(formula, result)
        is_saved = save(formula, result)
        if proof is not None and output_format is None and formula.is_linear:
            output_format = "dimacs"
            session.remark("warning: --proof numbers clauses, so the answer is DIMACS, and not OPB")
        output_format = delivery.format_for(formula, output_format)
        code = delivery.deliver(session, formula, result, output_format, options, full)
        if session.is_watched and result.is_mus:
            session.remark(mus_summary(formula, result, perf_counter() - started))
    return code if is_proved and is_saved else exits.STOPPED

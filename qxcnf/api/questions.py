"""One function for each question."""

from collections.abc import Iterable
from functools import partial
from typing import Any

from qxcnf.api.call import Call, Paths, Selection, literal_text
from qxcnf.api.formulas import AnyFormula, Path
from qxcnf.api.printers import Printer
from qxcnf.api.terms import with_python_errors
from qxcnf.derivation import Explanation
from qxcnf.input.answers.reading import Answer
from qxcnf.input.claims import member_meant, with_claim
from qxcnf.input.objects import label_for, nonzero_integers
from qxcnf.results import Forced, Repair, Result, Verdict
from qxcnf.run.enumeration import Enumeration
from qxcnf.run.forced import ask_forced
from qxcnf.run.questions import ask_mcs, ask_mus, ask_redundant
from qxcnf.run.reasons import FindMus, ask_all, ask_explanation, ask_why, ask_why_redundant
from qxcnf.run.repair import ask_repair
from qxcnf.run.verification import answer_of, ask_verdict
from qxcnf.run.watch import Watch
from qxcnf.state.options import Options, one_of


@with_python_errors
def find_mus(
    formula: AnyFormula,
    *,
    mode: str = "fast",
    split: str | float = "half",
    jobs: int = 1,
    full: bool = False,
    solver: str = "auto",
    timeout: float | None = None,
    background: Selection = (),
    assume: Selection = (),
    choose: Selection = (),
    choices: Paths | None = None,
    assume_file: Paths | None = None,
    sections: bool = False,
    helpers: Iterable[str] | str = (),
    verbose: bool = False,
) -> Result:
    """One minimal unsatisfiable subset, as from `qxcnf mus`."""
    call = Call(
        formula,
        timeout,
        background,
        assume,
        choose,
        choices,
        assume_file,
        sections,
        helpers,
        verbose,
    )
    options = Options(mode, str(split), solver, jobs)
    result = ask_mus(call.formula, options, call.watch).result
    return Printer(call.formula, options, timeout, full).result(result)


@with_python_errors
def explain(
    formula: AnyFormula,
    *,
    mode: str = "fast",
    split: str | float = "half",
    jobs: int = 1,
    why: Any = None,
    full: bool = False,
    solver: str = "auto",
    timeout: float | None = None,
    background: Selection = (),
    assume: Selection = (),
    choose: Selection = (),
    choices: Paths | None = None,
    assume_file: Paths | None = None,
    sections: bool = False,
    helpers: Iterable[str] | str = (),
    verbose: bool = False,
) -> Explanation:
    """A MUS and the derivation of its contradiction, as from `qxcnf explain`."""
    call = Call(
        formula,
        timeout,
        background,
        assume,
        choose,
        choices,
        assume_file,
        sections,
        helpers,
        verbose,
    )
    options = Options(mode, str(split), solver, jobs)
    find = _mus_finder(options, call.watch)
    if why is None:
        explanation = ask_explanation(call.formula, find(call.formula), call.watch)
        return Printer(call.formula, options, timeout, full).explanation(
            explanation, with_closing=True
        )
    doubted, claim = with_claim(call.formula, literal_text(why, "why"), strict=False)
    call.adopt(doubted)
    cited, explanation = ask_why(call.formula, claim, find, call.watch)
    return Printer(cited, options, timeout, full).explanation(explanation)


@with_python_errors
def explain_all(
    formula: AnyFormula,
    *,
    mode: str = "fast",
    split: str | float = "half",
    jobs: int = 1,
    full: bool = False,
    solver: str = "auto",
    timeout: float | None = None,
    background: Selection = (),
    assume: Selection = (),
    choose: Selection = (),
    choices: Paths | None = None,
    assume_file: Paths | None = None,
    sections: bool = False,
    helpers: Iterable[str] | str = (),
    verbose: bool = False,
) -> list[Explanation]:
    """Conflicts that share no member. If stopped, the last item's result says so."""
    call = Call(
        formula,
        timeout,
        background,
        assume,
        choose,
        choices,
        assume_file,
        sections,
        helpers,
        verbose,
    )
    options = Options(mode, str(split), solver, jobs)
    found = ask_all(call.formula, _mus_finder(options, call.watch), call.watch, by_parts=options)
    printer = Printer(call.formula, options, timeout, full)
    return [printer.explanation(each) for each in found if each.result.status != "satisfiable"]


@with_python_errors
def find_forced(
    formula: AnyFormula,
    *,
    with_helpers: bool = False,
    solver: str = "auto",
    timeout: float | None = None,
    background: Selection = (),
    assume: Selection = (),
    choose: Selection = (),
    choices: Paths | None = None,
    assume_file: Paths | None = None,
    sections: bool = False,
    helpers: Iterable[str] | str = (),
    verbose: bool = False,
) -> Forced:
    """The variables that have only one possible value, as from `qxcnf forced`."""
    call = Call(
        formula,
        timeout,
        background,
        assume,
        choose,
        choices,
        assume_file,
        sections,
        helpers,
        verbose,
    )
    options = Options(solver=solver)
    forced = ask_forced(call.formula, options, call.watch, with_helpers)
    return Printer(call.formula, options, timeout).forced(forced)


@with_python_errors
def find_redundant(
    formula: AnyFormula,
    *,
    split: str | float = "half",
    full: bool = False,
    solver: str = "auto",
    timeout: float | None = None,
    background: Selection = (),
    assume: Selection = (),
    choose: Selection = (),
    choices: Paths | None = None,
    assume_file: Paths | None = None,
    sections: bool = False,
    helpers: Iterable[str] | str = (),
    verbose: bool = False,
) -> Result:
    """The members that add nothing, as from `qxcnf redundant`."""
    call = Call(
        formula,
        timeout,
        background,
        assume,
        choose,
        choices,
        assume_file,
        sections,
        helpers,
        verbose,
    )
    options = Options(split=str(split), solver=solver)
    result = ask_redundant(call.formula, options, call.watch)
    return Printer(call.formula, options, timeout, full).result(result)


@with_python_errors
def explain_redundant(
    formula: AnyFormula,
    member: Any,
    *,
    full: bool = False,
    solver: str = "auto",
    timeout: float | None = None,
    background: Selection = (),
    assume: Selection = (),
    choose: Selection = (),
    choices: Paths | None = None,
    assume_file: Paths | None = None,
    sections: bool = False,
    helpers: Iterable[str] | str = (),
    verbose: bool = False,
) -> list[Explanation]:
    """Why the others imply each clause of a member, as from `qxcnf redundant --why`."""
    call = Call(
        formula,
        timeout,
        background,
        assume,
        choose,
        choices,
        assume_file,
        sections,
        helpers,
        verbose,
    )
    options = Options(solver=solver)
    meant = member_meant(
        call.formula, member if isinstance(member, str) else str(label_for(member))
    )
    found = ask_why_redundant(call.formula, meant, _mus_finder(options, call.watch), call.watch)
    return [Printer(cited, options, timeout, full).explanation(each) for cited, each in found]


@with_python_errors
def repair_choices(
    formula: AnyFormula,
    choices: Path,
    *,
    mode: str = "fast",
    split: str | float = "half",
    solver: str = "auto",
    timeout: float | None = None,
    background: Selection = (),
    assume: Selection = (),
    choose: Selection = (),
    assume_file: Paths | None = None,
    sections: bool = False,
    helpers: Iterable[str] | str = (),
    verbose: bool = False,
) -> Repair:
    """The bytes of a repaired choice file, as from `qxcnf mcs --repaired --format config`."""
    call = Call(
        formula,
        timeout,
        background,
        assume,
        choose,
        choices,
        assume_file,
        sections,
        helpers,
        verbose,
    )
    options = Options(mode, str(split), solver)
    find = partial(ask_mcs, options=options, watch=call.watch)
    repair = ask_repair(call.formula, call.additions.choices, find, options, call.watch)
    Printer(call.formula, options, timeout).result(repair.result)
    return repair


@with_python_errors
def find_mcs(
    formula: AnyFormula,
    *,
    mode: str = "fast",
    split: str | float = "half",
    full: bool = False,
    solver: str = "auto",
    timeout: float | None = None,
    background: Selection = (),
    assume: Selection = (),
    choose: Selection = (),
    choices: Paths | None = None,
    assume_file: Paths | None = None,
    sections: bool = False,
    helpers: Iterable[str] | str = (),
    verbose: bool = False,
) -> Result:
    """One minimal correction subset, as from `qxcnf mcs`."""
    call = Call(
        formula,
        timeout,
        background,
        assume,
        choose,
        choices,
        assume_file,
        sections,
        helpers,
        verbose,
    )
    options = Options(mode, str(split), solver)
    result = ask_mcs(call.formula, options, call.watch)
    return Printer(call.formula, options, timeout, full).result(result)


@with_python_errors
def enumerate_sets(
    formula: AnyFormula,
    *,
    kind: str = "both",
    limit: int | None = None,
    split: str | float = "half",
    jobs: int = 1,
    labels: bool = False,
    solver: str = "auto",
    timeout: float | None = None,
    background: Selection = (),
    assume: Selection = (),
    choose: Selection = (),
    choices: Paths | None = None,
    assume_file: Paths | None = None,
    sections: bool = False,
    helpers: Iterable[str] | str = (),
    verbose: bool = False,
) -> Enumeration:
    """An iterator over all MUSes and MCSes, as from `qxcnf enumerate`."""
    call = Call(
        formula,
        timeout,
        background,
        assume,
        choose,
        choices,
        assume_file,
        sections,
        helpers,
        verbose,
    )
    options = Options(split=str(split), solver=solver, jobs=jobs)
    printable = partial(Printer(call.formula, options, timeout).listed_set, labels)
    return Enumeration(call.formula, options, kind, limit, call.watch, printable)


@with_python_errors
def verify_answer(
    formula: AnyFormula,
    answer: Result | Iterable[int],
    *,
    kind: str = "mus",
    solver: str = "auto",
    timeout: float | None = None,
    background: Selection = (),
    assume: Selection = (),
    choose: Selection = (),
    choices: Paths | None = None,
    assume_file: Paths | None = None,
    sections: bool = False,
    helpers: Iterable[str] | str = (),
    verbose: bool = False,
) -> Verdict:
    """Check a result, or clause indices that claim to be a set of this `kind`."""
    one_of("kind", kind, ("mus", "mcs"))
    if isinstance(answer, Result):
        claim = answer_of(answer)
    else:
        claim = Answer(kind, indices=list(nonzero_integers(answer, "the answer")))
    call = Call(
        formula,
        timeout,
        background,
        assume,
        choose,
        choices,
        assume_file,
        sections,
        helpers,
        verbose,
    )
    return ask_verdict(call.formula, claim, Options(solver=solver), call.watch)


def _mus_finder(options: Options, watch: Watch) -> FindMus:
    return lambda formula: ask_mus(formula, options, watch).result

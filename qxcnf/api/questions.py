"""One function for each question."""

from collections.abc import Iterable
from typing import Any

from qxcnf.answers.explanation import Explanation
from qxcnf.answers.outcomes import Forced, Repair, Verdict
from qxcnf.answers.results import Result
from qxcnf.api.call import Invocation, Paths, Selection
from qxcnf.api.formulas import AnyFormula, Path
from qxcnf.errors import UsageError
from qxcnf.input.claims import member_meant
from qxcnf.input.objects import nonzero_integers
from qxcnf.input.saved.reading import Answer
from qxcnf.options import one_of
from qxcnf.questions.check import ask_check, can_go_on
from qxcnf.questions.enumeration import Enumeration
from qxcnf.questions.explain.answer import Explainer
from qxcnf.questions.explain.writing import Writer
from qxcnf.questions.forced import ask_forced
from qxcnf.questions.mcs import ask_mcs, with_conflicts
from qxcnf.questions.mus import ask_mus
from qxcnf.questions.redundant import ask_redundant
from qxcnf.questions.repair import ask_repair
from qxcnf.questions.verify import answer_of, ask_verdict, by_labels
from qxcnf.report.explain.formats.document import Document


def find_mus(
    formula: AnyFormula,
    *,
    mode: str = "fast",
    split: str | float = "half",
    jobs: int = 1,
    including: Any = None,
    solution: bool = False,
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
    call = Invocation(locals())
    result = ask_mus(call.formula, call.options, call.watch).result
    return call.printer().attached_to(result)


def explain(
    formula: AnyFormula,
    *,
    mode: str = "fast",
    split: str | float = "half",
    jobs: int = 1,
    why: Any = None,
    including: Any = None,
    relax: Selection = (),
    solution: bool = False,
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
    call = Invocation(locals())
    explainer = Explainer(call.options, call.watch)
    if call.claim is None:
        return call.printer().attached_to(explainer.one(call.formula).explanation, "with closing")
    if solution or call.options.included is not None or call.options.relaxed:
        raise UsageError("solution, including and relax do not go with why")
    cited, explanation = explainer.why(call.formula, call.claim)
    return call.printer(cited).attached_to(explanation)


def assert_satisfiable(
    formula: AnyFormula,
    *,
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
) -> None:
    """For tests: raise an AssertionError with the reason, unless a model is found in time."""
    call = Invocation(locals())
    __tracebackhide__ = True  # pytest then points to the caller's line
    document = Document("text", full=False)
    explained = ask_check(call.formula, Explainer(call.options, call.watch, document.detail))
    if explained.explanation.result.status == "satisfiable":
        return
    pieces: list[str] = []
    Writer(document, call.watch, pieces.append).write([explained])
    if can_go_on(explained.explanation):
        pieces.append("\nThe formula is unsatisfiable, and explain() goes on from here.")
    raise AssertionError("".join(pieces).rstrip("\n"))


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
    """Conflicts that share no constraint. If stopped, the last item's result says so."""
    call = Invocation(locals())
    found = (each.explanation for each in Explainer(call.options, call.watch).all(call.formula))
    return [call.printer().attached_to(e) for e in found if e.result.status != "satisfiable"]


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
    call = Invocation(locals(), needs_clauses="find_forced")
    forced = ask_forced(call.formula, call.options, call.watch, with_helpers)
    return call.printer().attached_to(forced)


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
    """The constraints that add nothing, as from `qxcnf redundant`."""
    call = Invocation(locals(), needs_clauses="find_redundant")
    result = ask_redundant(call.formula, call.options, call.watch)
    return call.printer().attached_to(result)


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
    """Why the others imply each clause of a constraint, as from `qxcnf redundant --why`."""
    call = Invocation(locals(), needs_clauses="explain_redundant")
    meant = member_meant(call.formula, call.member_selector(member, "member"))
    found = Explainer(call.options, call.watch).why_redundant(call.formula, meant)
    return [call.printer(cited).attached_to(each) for cited, each in found]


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
    call = Invocation(locals(), needs_clauses="repair_choices")
    repair = ask_repair(call.formula, call.additions.choices, call.options, call.watch)
    call.printer().attached_to(repair.result)
    return repair


def find_mcs(
    formula: AnyFormula,
    *,
    mode: str = "fast",
    split: str | float = "half",
    explain: bool = False,
    solution: bool = False,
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
    call = Invocation(locals())
    result = ask_mcs(call.formula, call.options, call.watch)
    if explain:
        result = with_conflicts(call.formula, result, call.options, call.watch)
    return call.printer().attached_to(result)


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
    call = Invocation(locals())

    def printable(result: Result) -> Result:
        return call.printer().attached_to(result, "labels" if labels else "indices")

    return Enumeration(call.formula, call.options, kind, limit, call.watch, printable)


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
    call = Invocation(locals())
    if isinstance(answer, Result) and call.formula.has_expressions:
        claim = by_labels(call.formula, answer) or claim
    return ask_verdict(call.formula, claim, call.options, call.watch)

"""The pickles of release 0.2.0 and earlier, which hold the objects of those releases.

Their formulas have a list of clauses. An inequality is a run of clauses in it, or else one unit
clause, and so is an expression of CPMpy's.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Mapping, Sequence
from dataclasses import fields, replace
from functools import partial
from typing import Any, NamedTuple

from qxcnf.answers.explanation import Claim
from qxcnf.api.printer import Form, Printer
from qxcnf.formula.constraints import Constraint, Integer, highest_variable
from qxcnf.formula.content import Content
from qxcnf.formula.cpmpy.expression import CpmpyExpression, variables_in
from qxcnf.formula.formula import Formula
from qxcnf.formula.naming import Naming, ValueOf
from qxcnf.formula.provenance import Provenance, Section
from qxcnf.options import CP_SAT, Options


class Record:
    """Any object whose class is gone. It keeps its attributes."""

    tree: Any

    def __new__(cls, *_: object) -> "Record":
        return super().__new__(cls)


class Printers(NamedTuple):
    """Each was a partial call of a method of the printer, or of a function for one line."""

    text: "partial[Any]"
    html: object = None


class FormerPrinter(Printer):
    """Those methods were pickled by name."""

    def __getattr__(self, name: str) -> Callable[[], Printer]:
        if name not in ("_set_text", "_forced_text", "_reason_text", "_page"):
            raise AttributeError(name)
        return lambda: Printer(*self)


class LazyFormula:
    """It was a formula, and the function that encodes it."""

    def __new__(cls, formula: Formula, _encode: object) -> Any:
        formula.is_for_cp_sat = False
        return formula


def result_state(state: dict[str, Any]) -> dict[str, Any]:
    """The fields of a result, with today's printer. Printing finds the reason anew."""
    call = state.pop("_printers").text
    form: Form = "with closing" if call.args[1:] == (True,) else "plain"
    if isinstance(call.args[0], Formula):
        form = "labels" if call.args[2] else "indices"
        printer = Printer(call.args[0], Options(), None)
    else:
        printer = call.func()
    for name in ("shapes", "story", "by_constraint", "in_integers", "context"):
        state.pop(name, None)
    if claim := state.get("claim"):
        state["claim"] = _claim(claim, printer.formula)
    options = (
        printer.options._replace(solver=CP_SAT)
        if printer.formula.is_for_cp_sat
        else printer.options
    )
    return {**state, "_printer": printer._replace(form=form, options=options)}


def _claim(claim: Claim, formula: Formula) -> Claim:
    if claim.position is not None:
        return claim._replace(position=vars(formula)["former_position"](claim.position))
    denial = formula.non_clauses.get(formula.content.supposed.start)
    if formula.content.supposed and isinstance(denial, CpmpyExpression):
        return Claim((), claim.label, constraint=denial.opposite())
    return claim


def restore_formula(formula: Formula, state: dict[str, Any]) -> None:
    """`state` has the fields of all its parts side by side."""
    starts = _starts(state)

    def position(former: int) -> int:
        return bisect_right(starts, former) - 1

    def moved(name: str) -> dict[int, Any]:
        return {position(at): value for at, value in dict(state.get(name, {})).items()}

    def span(former: range) -> range:
        return range(bisect_left(starts, former.start), bisect_left(starts, former.stop))

    naming = Naming(
        **{
            f.name: state[f.name]
            for f in fields(Naming)
            if f.name in state and f.name != "integers"
        }
    )
    constraints = [state.get("linear", {}).get(at) or state["clauses"][at] for at in starts]
    helpers = state.get("encoders_helpers")
    last = (
        helpers.start - 1 if helpers else max(state["highest_variable"], naming.declared_variables)
    )
    texts = moved("expressions")
    translated = list(map(position, state.get("translated", ())))
    unlabelled: frozenset[int] = frozenset()
    if state.get("atoms"):
        constraints, naming = _with_expressions(constraints, naming, state["atoms"], last)
        groups = state["groups"]
        unlabelled = frozenset(at for at, text in texts.items() if groups.get(at) == text[:200])
        texts = {}
    else:
        naming = _with_integers(naming, state.get("integers", ()), last)
        if texts and "translated" not in state:  # before 0.2.0, all were
            translated = [*texts, *moved("linear")]
    content = Content(
        constraints,
        highest_variable(constraints),
        moved("groups"),
        moved("weights"),
        span(state.get("assumed", range(0))),
        span(state.get("supposed", range(0))),
        state["has_choices"],
        state.get("is_opb", False),
        state.get("top_cost"),
    )
    sections = ((span(range(a, b)), heading) for a, b, heading in state.get("sections", ()))
    provenance = Provenance(
        [state["lines"][at] for at in starts],
        state.get("file", ""),
        tuple((bisect_left(starts, at), source) for at, source in state.get("additions", ())),
        moved("comments"),
        [Section(own.start, own.stop, heading) for own, heading in sections],
        list(moved("labelled_background").items()),
        state.get("doubts", ()),
        state.get("doubtful_names", ()),
        texts,
        moved("stated_bounds"),
        translated,
        unlabelled=unlabelled,
        is_for_python=True,
    )
    Formula.__init__(formula, content, naming, provenance, None, state.get("is_skeleton", False))
    vars(formula)["former_position"] = position  # for a claim that is pickled with it


def _starts(state: dict[str, Any]) -> list[int]:
    """The former position of each constraint."""
    starts = []
    position = 0
    while position < len(state["clauses"]):
        starts.append(position)
        position += state.get("runs", {}).get(position, 1)
    return starts


def _with_expressions(
    constraints: Sequence[Any], naming: Naming, atoms: Mapping[int, Record], last: int
) -> tuple[list[Constraint], Naming]:
    """`atoms` has the expression that each of some variables stood for."""
    numbers = {naming.names[number]: number for number in naming.booleans}
    integers = {}
    for variable in (each for atom in atoms.values() for each in variables_in(atom.tree)):
        if variable.name not in numbers:
            last += 1
            numbers[variable.name] = last
            integers[last] = Integer(variable.name, int(variable.lb), int(variable.ub))
    spare = atoms.keys() - naming.booleans

    def meaning(constraint: Any) -> Any:
        if type(constraint) is not tuple or len(constraint) != 1 or abs(constraint[0]) not in spare:
            return constraint
        expression = CpmpyExpression(atoms[abs(constraint[0])].tree, numbers)
        return expression if constraint[0] > 0 else expression.opposite()

    names = {variable: name for variable, name in naming.names.items() if variable not in spare}
    naming = replace(naming, names=names, integers=integers, declared_variables=last)
    return list(map(meaning, constraints)), naming


def _with_integers(naming: Naming, names: Sequence[str], last: int) -> Naming:
    """For a model that was pickled as clauses, with variables such as `start=6`."""
    numbers = {name: number for number, name in enumerate(names, last + 1)}
    values = {}
    domains: dict[str, list[int]] = {}
    for variable, name in naming.names.items():
        integer, _, value = name.rpartition("=")
        if integer in numbers and variable not in naming.booleans:
            values[variable] = ValueOf(numbers[integer], int(value))
            domains.setdefault(integer, []).append(int(value))
    integers = {numbers[name]: Integer(name, min(own), max(own)) for name, own in domains.items()}
    declared = max([last, *integers])
    return replace(naming, integers=integers, values=values, declared_variables=declared)

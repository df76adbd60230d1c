"""A result's status in words."""

from typing import TYPE_CHECKING

from qxcnf.answers.results import Result
from qxcnf.formula.costs import exact_total
from qxcnf.formula.formula import Formula
from qxcnf.support.messages import counted, listed

if TYPE_CHECKING:
    from qxcnf.answers.outcomes import Repair
    from qxcnf.formula.content import Weight

MAX_LISTED_LINES = 20


def option(formula: Formula, flag: str, in_python: str) -> str:
    """An option as the reader would give it."""
    return in_python if formula.provenance.is_for_python else flag


def cost_text(cost: object) -> str:
    """Every digit, with no exponent."""
    return str(cost) if isinstance(cost, int) else f"{cost:f}"


def weight_text(weight: "Weight") -> str:
    return cost_text(exact_total([weight.numerator], weight.denominator, [0]))


def all_hold(formula: Formula) -> str:
    """That the formula is satisfiable, in the terms of the user's question."""
    if not formula.has_choices:
        return "the formula is satisfiable"
    if formula.size == 0:
        return "nothing is chosen, and the model is satisfiable"
    if formula.size == 1:
        return "the 1 choice can hold"
    return f"the {formula.size} choices can hold together"


def remark(formula: Formula, result: Result) -> str | None:
    """What a user must know about any result but a minimal set."""
    if result.kind in ("redundant", "irredundant"):
        return _redundancy_remark(formula, result)
    is_mus = result.kind == "mus"
    if result.status == "satisfiable":
        if not is_mus:
            return f"{all_hold(formula)}: there is nothing to repair"
        return all_hold(formula) if formula.has_choices else f"{all_hold(formula)}: there is no MUS"
    if result.status == "background-unsatisfiable":
        outcome = "the MUS is empty" if is_mus else "no repair exists"
        return f"the background is unsatisfiable by itself: {outcome}"
    if result.status == "in-no-mus":
        return f"that {formula.noun} is in no MUS, so it is part of no conflict"
    if result.status == "too-costly":
        top_cost = weight_text(formula.content.top_cost or 0)
        return f"no repair is within the top cost: each costs {top_cost} or more"
    if result.status == "unknown" and formula.provenance.is_incomplete:
        return "no conflict was found, and the input may be cut off: the status is unknown"
    if result.status == "unknown":
        if formula.content.top_cost is not None and not is_mus:
            return "stopped before a repair within the top cost was found: the status is unknown"
        if not is_mus:
            return "stopped before the first model: the status is unknown"
        return f"stopped before the first refutation: the status is unknown{how_to_go_on(formula)}"
    if result.status != "stopped":
        return None
    members = counted(result.size, formula.noun)
    if result.is_settled:
        search = option(formula, "'qxcnf mus'", "find_mus()")
        return f"these {members} conflict, and fewer may do: {search} seeks a minimal set"
    if result.kind == "mss":
        return f"stopped early with a satisfiable subset of {members}, not shown to be maximal"
    what = "an unsatisfiable subset" if is_mus else "a correction set"
    text = f"stopped early with {what} of {members}, {result.necessary} known to be necessary"
    if result.lower_bound is not None:
        text += f"; a smallest {result.kind.upper()} has at least {result.lower_bound}"
    if result.cost is not None:
        text += f"; it costs {cost_text(result.cost)}, and another may cost less"
    return text


def how_to_go_on(formula: Formula) -> str:
    """The end of a remark that nothing was refuted: what could help with this input."""
    if not formula.constraints or formula.has_choices or formula.is_for_cp_sat:
        return ""
    if formula.is_linear:
        cp_sat = option(formula, "--solver cp-sat", 'solver="cp-sat"')
        return f"; {cp_sat} is often faster on inequalities"
    if any(formula.groups.values()):
        return "; if it counts or adds up, give those constraints as inequalities, in OPB"
    way = option(formula, "a 'c qx group' for each constraint", "a label for each constraint")
    if formula.provenance.sections:
        way = option(formula, "--sections", "sections=True")
    return f"; if it is a shortage, {way} would let the default mode count"


def mus_summary(formula: Formula, result: Result, seconds: float) -> str:
    size = f"a MUS of {counted(result.size, formula.noun)}"
    calls = counted(result.stats.oracle_calls, "oracle call")
    return f"{size}, {calls}, {seconds:.2f} s; 'qxcnf explain' gives the reason"


def repair_remark(formula: Formula, repair: "Repair") -> str | None:
    if repair.result.status == "background-unsatisfiable":
        return "no repair exists: the model conflicts by itself, or with --choose or --assume"
    if repair.data is None:
        return "stopped before the repair was found, so nothing is written"
    edits = []
    if repair.lines:
        edits.append(f"changed {_line_numbers(repair.lines)}")
    if repair.added:
        edits.append(f"added {_line_numbers(repair.added)}")
    return "; ".join(edits) or remark(formula, repair.result)


def _line_numbers(lines: tuple[int, ...]) -> str:
    numbers = list(map(str, lines[:MAX_LISTED_LINES]))
    if len(lines) > MAX_LISTED_LINES:
        numbers.append(f"{len(lines) - MAX_LISTED_LINES} more")
    return f"{'line' if len(numbers) == 1 else 'lines'} {listed(numbers, 'and')}"


def _redundancy_remark(formula: Formula, result: Result) -> str | None:
    if result.status == "unknown":
        return f"stopped before any {formula.noun} was found to be redundant"
    if result.status != "stopped":
        return None
    found = result.size if result.kind == "redundant" else formula.size - result.size
    return f"stopped early: {counted(found, formula.noun)} can go, and there may be more"

"""Which variables of a second file are the formula's: those of the same name, or else number."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import count

from qxcnf.errors import Doubt, InputError, Keyword
from qxcnf.formula.constraints import Constraint, Expression
from qxcnf.formula.formula import Formula
from qxcnf.formula.labels import Labels, has_table_of_names
from qxcnf.formula.linear import Linear
from qxcnf.input.linear.variables import folded
from qxcnf.support.messages import quoted


def matched(other: Formula, formula: Formula, strict: bool) -> Formula:
    """The other formula, in this one's numbers. Variables that are new here come after the last.

    Raises InputError if the two cannot be matched.
    """
    if not (other.naming.names or formula.naming.arbitrary):
        return other
    labels = Labels(formula)
    used = other.variables_at(range(len(other.constraints)))
    names = _true_names(other)
    literals = {}
    for variable, name in names.items():
        found = labels.with_name(name)
        if variable in found or len(found) == 1:
            literals[variable] = variable if variable in found else found[0]
        elif found and variable in used:
            raise _refusal(other, f"{len(found)} variables of the formula are named {quoted(name)}")
    is_renumbered = any(variable != literal for variable, literal in literals.items())
    _require_common_ground(other, formula, used - names.keys(), is_renumbered)
    own_names = _true_names(formula)
    doubts = _doubts(
        other, formula, {v: names[v] for v in names if v not in literals and v in used}
    )
    fresh = count(max(formula.variables, other.variables) + 1)
    taken = set(map(abs, literals.values()))
    for variable in sorted(used.union(other.naming.names) - literals.keys()):
        if variable in names:
            is_new = is_renumbered or variable in own_names or variable in other.naming.arbitrary
        else:
            is_helper = is_renumbered and not (other.content.is_opb and other.naming.arbitrary)
            is_new = is_helper or variable in formula.naming.arbitrary
        is_free = variable not in taken and not (is_new and variable <= formula.variables)
        literals[variable] = variable if is_free else next(fresh)
    return _renumbered(other, literals).with_warnings(doubts, strict)


def _true_names(formula: Formula) -> dict[int, str]:
    """The names that are more than the variable's number, as OPB's `x7` is."""
    return {
        v: name
        for v, name in formula.naming.names.items()
        if name not in (f"x{v}", f"X{v}", str(v))
    }


def _require_common_ground(
    other: Formula, formula: Formula, unnamed: set[int], is_renumbered: bool
) -> None:
    """Numbers mean nothing to a file with only names, and names nothing to one with none."""
    if other.naming.arbitrary and not (formula.naming.names or formula.content.is_opb):
        example = quoted(other.naming.names[min(other.naming.arbitrary)])
        problem = f"its variables go by names such as {example}, and the formula names none; "
        raise _refusal(other, problem, Keyword("names"), " would")
    if not unnamed or has_table_of_names(other) or other.naming.arbitrary:
        return
    if is_renumbered or not formula.naming.arbitrary.isdisjoint(unnamed):
        problem = f"its variable {min(unnamed)} has no name, and the formula numbers them otherwise"
        raise _refusal(other, problem)


def _refusal(other: Formula, *problem: str) -> InputError:
    return InputError(other.provenance.file, None, "cannot match it to the formula: ", *problem)


def _doubts(other: Formula, formula: Formula, unknown: dict[int, str]) -> list[Doubt]:
    """A warning for the first name that the formula lacks, where it may be meant all the same."""
    own_names = _true_names(formula)
    spellings = {folded(name): name for name in own_names.values()} if unknown else {}
    for variable, name in unknown.items():
        has_number = variable not in other.naming.arbitrary | formula.naming.arbitrary
        rival = spellings.get(folded(name)) or (own_names.get(variable) if has_number else None)
        if rival:
            problem = (
                f"{quoted(name)} is read as another variable than the formula's {quoted(rival)}"
            )
            return [Doubt(other.provenance.file, None, problem)]
    return []


def _renumbered(formula: Formula, literals: Mapping[int, int]) -> Formula:
    """The formula with these literals for its variables."""
    if all(variable == literal for variable, literal in literals.items()):
        return formula
    highest = max(formula.variables, *map(abs, literals.values()))
    signed = {**literals, **{-variable: -literal for variable, literal in literals.items()}}

    def literal_for(literal: int) -> int:
        return signed.get(literal, literal)

    def renamed(constraint: Constraint) -> Constraint:
        assert not isinstance(constraint, Expression)
        if isinstance(constraint, Linear):
            return constraint.renamed(literal_for)
        return tuple(map(literal_for, constraint))

    constraints = list(map(renamed, formula.constraints))
    content = replace(formula.content, constraints=constraints, highest_variable=highest)
    return Formula(content, formula.naming.renumbered(literal_for), formula.provenance)

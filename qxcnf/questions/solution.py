"""A solution of the formula, or of what a correction set leaves of it."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

from qxcnf.answers.results import Result, Solution, members_of
from qxcnf.errors import InputError
from qxcnf.formula.formula import Formula
from qxcnf.formula.labels import Labels, is_hidden_in_reasons, one_word
from qxcnf.input.choices.formats import read_choices
from qxcnf.input.source import InputFile
from qxcnf.options import Options
from qxcnf.process.supervisor import Supervisor
from qxcnf.process.watch import Watch
from qxcnf.search.solution import Assignment, checked, find_model


def has_solution(result: Result) -> bool:
    return result.status == "satisfiable" or (result.kind == "mcs" and result.has_set)


def with_solution(formula: Formula, result: Result, options: Options, watch: Watch) -> Result:
    """The result with its solution, if one is wanted, exists, and is found in time."""
    if not (options.wants_solution and has_solution(result)):
        return result
    rest = formula.without(members_of(formula, result)) if result.size else formula
    found: Assignment | None
    if result.model is None:
        task = partial(find_model, rest, options)
        found = Supervisor[Assignment]("finding a solution", task, rest.size, watch).last()
    else:
        found = Assignment(checked(rest, result.model), {})
    return result if found is None else with_assignment(formula, result, found)


def with_assignment(formula: Formula, result: Result, assignment: Assignment) -> Result:
    model = _of_the_user(formula, assignment.true)
    atoms = formula.constraints.atoms
    solution = _by_name(formula, tuple(literal for literal in model if abs(literal) not in atoms))
    for name, low, _, is_boolean in (v for atom in atoms.values() for v in atom.variables):
        value = assignment.values.get(name, low)
        solution[name] = bool(value) if is_boolean else value
    return replace(result, model=model, solution=solution)


def _of_the_user(formula: Formula, true: set[int]) -> tuple[int, ...]:
    """A literal for each variable that is used or named, and no helper."""
    variables = sorted({*formula.mentioned_variables(), *formula.names})
    own = (variable for variable in variables if not is_hidden_in_reasons(formula, variable))
    return tuple(variable if variable in true else -variable for variable in own)


def _by_name(formula: Formula, model: tuple[int, ...]) -> Solution:
    labels = Labels(formula)
    integers = set(formula.naming.integers)
    solution: Solution = {}
    for literal in model:
        integer, _, value = formula.names.get(abs(literal), "").rpartition("=")
        if abs(literal) in formula.naming.booleans:
            solution[formula.names[abs(literal)]] = literal > 0
        elif integer not in integers:
            solution[labels.label(abs(literal))] = literal > 0
        elif literal > 0:
            solution[integer] = int(value)
    return solution


def solution_text(formula: Formula, model: tuple[int, ...], condition: str = "") -> str:
    """A label on each line. If the names would be read back as something else, a solver's lines.

    `condition` is the change under which it is a solution, if it needs one.
    """
    heading = f"# This is a solution only with {condition}.\n" if condition else ""
    labels = Labels(formula)
    text = heading + "".join(f"{one_word(labels.label(literal))}\n" for literal in model)
    with suppress(InputError):
        entries = read_choices(InputFile("", text.encode()), labels).entries
        if model and tuple(entry.wish for entry in entries) == model:
            return text
    return f"{heading}s SATISFIABLE\nv {' '.join(map(str, [*model, 0]))}\n"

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
from qxcnf.search.solution import checked, find_model


def has_solution(result: Result) -> bool:
    return result.status == "satisfiable" or (result.kind == "mcs" and result.has_set)


def with_solution(formula: Formula, result: Result, options: Options, watch: Watch) -> Result:
    """The result with its solution, if one is wanted, exists, and is found in time."""
    if not (options.wants_solution and has_solution(result)):
        return result
    rest = formula.without(members_of(formula, result)) if result.size else formula
    if result.model is None:
        task = partial(find_model, rest, options)
        true = Supervisor[set[int]]("finding a solution", task, rest.size, watch).last()
    else:
        true = checked(rest, result.model)
    if true is None:
        return result
    model = _of_the_user(formula, true)
    return replace(result, model=model, solution=_by_name(formula, model))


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


def solution_text(formula: Formula, model: tuple[int, ...]) -> str:
    """A label on each line. If the names would be read back as something else, a solver's lines."""
    labels = Labels(formula)
    text = "".join(f"{one_word(labels.label(literal))}\n" for literal in model)
    with suppress(InputError):
        entries = read_choices(InputFile("", text.encode()), labels).entries
        if model and tuple(entry.wish for entry in entries) == model:
            return text
    return f"s SATISFIABLE\nv {' '.join(map(str, [*model, 0]))}\n"

"""A solution of the formula, or of what a correction set leaves of it."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

from qxcnf.answers.results import Result, Solution, members_of
from qxcnf.errors import InputError
from qxcnf.formula.formula import Formula
from qxcnf.formula.labels import Labels, is_hidden_in_reasons, one_word
from qxcnf.formula.linear import Values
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
    if not has_solution(result):
        return result
    rest = formula.without(members_of(formula, result)) if result.size else formula
    values: Values | None
    if result.model is None:
        task = partial(find_model, rest, options)
        values = Supervisor[Values]("finding a solution", task, rest.size, watch).last()
    else:
        values = checked(rest, formula.naming.values_under(result.model))
    if values is None or not options.wants_solution:
        return result
    return with_values(formula, result, values)


def with_values(formula: Formula, result: Result, values: Values) -> Result:
    """Its solution has each variable that is used or named, and no helper."""
    naming = formula.naming
    variables = formula.variables_at(range(len(formula.constraints))).union(naming.names)
    variables -= {*naming.integers, *naming.values}
    own = [v for v in sorted(variables) if not is_hidden_in_reasons(formula, v)]
    label = Labels(formula).label
    solution: Solution = {
        naming.names[v] if v in naming.booleans else label(v): bool(values.get(v)) for v in own
    }
    solution.update((name, values.get(v, low)) for v, (name, low, _) in naming.integers.items())
    return replace(result, model=tuple(v if values.get(v) else -v for v in own), solution=solution)


def solution_text(formula: Formula, result: Result, condition: str = "") -> str:
    """A label on each line. If the names would be read back as something else, a solver's lines.

    `condition` is the change under which it is a solution, if it needs one.
    """
    heading = f"# This is a solution only with {condition}.\n" if condition else ""
    labels = Labels(formula)
    model = result.model or ()
    text = heading + "".join(f"{one_word(labels.label(literal))}\n" for literal in model)
    if formula.naming.integers and result.solution:
        names = (each.name for each in formula.naming.integers.values())
        return text + "".join(f"{one_word(f'{name}={result.solution[name]}')}\n" for name in names)
    with suppress(InputError):
        entries = read_choices(InputFile("", text.encode()), labels).entries
        if model and tuple(entry.wish for entry in entries) == model:
            return text
    return f"{heading}s SATISFIABLE\nv {' '.join(map(str, [*model, 0]))}\n"

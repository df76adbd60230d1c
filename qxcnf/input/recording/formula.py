"""The formula of a recorded solve, for each library."""

import pickle
from importlib import import_module
from itertools import groupby
from typing import Any

from qxcnf.errors import Doubt, UsageError
from qxcnf.formula.constraints import Constraint, Expression, simplest, variables_of
from qxcnf.formula.formula import Formula, formula_of
from qxcnf.formula.linear import Linear
from qxcnf.input.recording.members import Members, Turns, numbered
from qxcnf.input.recording.names import naming_from
from qxcnf.recorder.data import Names, Recording, Site


def recorded_formula(data: tuple[Any, ...]) -> Formula:
    recording = Recording(*data)
    recording = recording._replace(
        sites=[Site(*each) for each in recording.sites],
        names=[Names(*each) for each in recording.names],
    )
    readers = {"pysat": _of_pysat, "cpmpy": _of_cpmpy, "ortools": _of_ortools}
    return readers[recording.library](recording, Turns(recording))


def _with_members(formula: Formula, members: Members) -> Formula:
    formula = formula.with_content(groups=members.groups)
    return formula.with_provenance(
        kinds=members.kinds, origins=members.origins, comments=members.comments
    )


def _of_pysat(recording: Recording, turns: Turns) -> Formula:
    content = recording.content
    constraints = _constraints(content["literals"].tolist(), content["at_most"])
    members = turns.members(recording.turn_numbers, are_clauses=True)
    users: dict[int, set[str]] = {}
    places = {number: turns.place_of(number) for number in set(recording.turn_numbers)}
    rows = zip(recording.turn_numbers, constraints, strict=True)
    for place, run in groupby(rows, lambda row: places[row[0]]):
        for variable in {v for _, constraint in run for v in variables_of(constraint)}:
            users.setdefault(variable, set()).add(place)
    solve = turns.place_of(recording.solved_in)
    assumptions = list(map(int, content["assumptions"]))
    assumed_in = content["assumed_in"]
    for literal, number in zip(assumptions, assumed_in, strict=True):
        users.setdefault(abs(literal), set()).add(turns.place_of(number))
    helpers: dict[int, list[str]] = {}
    for number, own in content["helpers"]:
        for variable in own:
            helpers.setdefault(variable, []).append(turns.place_of(number))
    naming = naming_from(recording.names, turns, users, helpers)

    names = ("-" * (x < 0) + naming.names.get(abs(x), f"x{abs(x)}") for x in assumptions)
    labels = [f"{turns.label_of(n)} assuming {x}" for n, x in zip(assumed_in, names, strict=True)]
    for at, label in enumerate(numbered(labels)):
        position = len(constraints) + at
        members.groups[position] = label
        members.kinds[position] = turns.place_of(assumed_in[at])
        members.origins[position] = turns.origin(assumed_in[at])
    plain = formula_of([*constraints, *((literal,) for literal in assumptions)])
    formula = _with_members(Formula(plain.content, naming, plain.provenance), members)
    if content["unrecorded"]:
        problem = f"the solver also has {content['unrecorded']}, which qxcnf does not record."
        formula = formula.with_warnings([Doubt(solve, None, problem, is_incomplete=True)], False)
    return formula


def _constraints(literals: list[int], at_most: dict[int, Any]) -> list[Constraint]:
    constraints: list[Constraint] = []
    start = 0
    while start < len(literals):
        end = literals.index(0, start)
        own = tuple(literals[start:end])
        if start in at_most:
            bound, weights = at_most[start]
            constraints.append(simplest(Linear(own, tuple(weights or [1] * len(own)), "<=", bound)))
        else:
            constraints.append(own)
        start = end + 1
    return constraints


def _of_cpmpy(recording: Recording, turns: Turns) -> Formula:
    from qxcnf.formula.cpmpy.expression import variables_in
    from qxcnf.formula.cpmpy.trees import is_negated, nodes_of
    from qxcnf.input.cpmpy import conditions_of
    from qxcnf.input.objects import built

    advice = "install qxcnf in the environment of the script, and run it from there"
    try:
        version = import_module("cpmpy").__version__
    except ImportError:
        raise UsageError(f"for a script with CPMpy, {advice}") from None
    if version != recording.content["version"]:
        raise UsageError(f"the script has another version of CPMpy than qxcnf: {advice}")
    try:
        given, objective = pickle.loads(recording.content["pickle"])
    except (AttributeError, ImportError) as error:
        raise UsageError(f"a constraint is of a class of the script's own: {error}") from None
    conditions = list(conditions_of(objective))
    given += conditions
    numbers = recording.turn_numbers + [recording.solved_in] * len(conditions)
    variables = variables_in(given)
    taken = {variable.name for variable in variables}
    names: dict[str, str] = {}
    for made_up, name in recording.content["names"]:
        if made_up[:2] in ("IV", "BV") and made_up[2:].isdigit() and name not in taken:
            taken.add(names.setdefault(made_up, name))
    for variable in variables:
        variable.name = names.get(variable.name, variable.name)
    for node in filter(is_negated, nodes_of(given)):
        vars(node)["name"] = f"~{(~node).name}"
    # A constraint that Python has found true before CPMpy could is no member.
    kept = [at for at, each in enumerate(given) if hasattr(each, "is_bool") or not each]
    formula = built({label: given[at] for label, at in enumerate(kept, 1)})
    assert all(isinstance(each, Expression) or not each for each in formula.constraints)
    numbers = [numbers[at] for at in kept]
    return _with_members(formula, turns.members(numbers, are_clauses=False))


def _of_ortools(recording: Recording, turns: Turns) -> Formula:
    from qxcnf.input.cpsat import formula_of_message, parsed

    content = recording.content
    names = dict(reversed(content["names"]))
    formula = formula_of_message(parsed(content["model"]), names=names)
    numbers = recording.turn_numbers
    positions = [at for at in range(len(numbers)) if formula.groups[at]]
    own = turns.members([numbers[at] for at in positions], are_clauses=False)
    origins = {
        at: turns.origin(numbers[at]) for at in range(len(numbers)) if not formula.groups[at]
    }
    members = Members(
        {**formula.groups, **{positions[at]: label for at, label in own.groups.items()}},
        {positions[at]: kind for at, kind in own.kinds.items()},
        origins | {positions[at]: origin for at, origin in own.origins.items()},
        {positions[at]: comment for at, comment in own.comments.items()},
    )
    made = {number: turns.origin(number) for number in set(content["variables"])}
    return _with_members(formula, members).with_provenance(
        unlabelled=frozenset(),
        variable_origins={v: made[number] for v, number in enumerate(content["variables"], 1)},
    )

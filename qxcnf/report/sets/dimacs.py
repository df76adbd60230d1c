"""`--format dimacs`: the set as a formula, under comments that describe it."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, groupby

from qxcnf.answers.results import Result
from qxcnf.formula.constraints import BACKGROUND_LABEL, Clause, Label, highest_variable
from qxcnf.formula.formula import Formula
from qxcnf.formula.linear import Linear
from qxcnf.report.status import cost_text
from qxcnf.report.terminal import wrapped
from qxcnf.support.messages import counted, printable, quoted, storable

_INDICES_PER_LINE = 10
REMAINDERS = ("irredundant", "mss")  # they stand in for the formula, and so keep all its variables


def dimacs(formula: Formula, result: Result) -> Iterator[str]:
    yield from summary(result)
    if not result.has_set:
        return
    positions = listed_positions(formula, result)
    yield from name_lines(formula, result, positions)
    yield f"p cnf {highest_in(formula, result, positions)} {len(positions)}\n"
    labels = _labels_with_runs(formula, positions)
    markers = markers_for(
        tuple(label for label in dict.fromkeys(map(labels.get, positions)) if label)
    )
    for at, (label, run) in enumerate(groupby(positions, labels.get)):
        if at or label is not None:
            yield f"c qx {markers[label]}\n"
        yield clause_lines([formula.clauses[position] for position in run])


def _labels_with_runs(formula: Formula, positions: list[int]) -> Mapping[int, Label]:
    """The groups, and one for the clauses of each inequality that has none."""
    if not formula.linear:
        return formula.groups
    labels = dict(formula.groups)
    taken = set(labels.values())
    for start in (formula.linear.keys() & positions) - labels.keys():
        label = formula.describe_at(start)
        while label in taken:
            label += "'"
        labels.update(dict.fromkeys(formula.run(start), label))
    return labels


def losses(formula: Formula, result: Result, output_format: str) -> Iterator[str]:
    """What a set lacks in this format. A remainder is meant to stand in for the formula."""
    if formula.linear and output_format in ("dimacs", "gcnf"):
        yield (
            f"the format {output_format} has no inequalities, so each is written as clauses, "
            f"whose variables above {formula.variables} are helpers"
        )
    if result.kind not in REMAINDERS:
        return
    if not formula.constraints.weights.keys().isdisjoint(formula.positions_at(result.clauses)):
        yield f"the format {output_format} has no weights, so the clauses are written without"
    if output_format in ("dimacs", "gcnf", "opb"):
        texts = [*formula.names.values(), *map(str, result.groups)]
        if changed := [text for text in texts if storable(text) != text]:
            names = counted(len(changed), "name")
            yield f"control characters are spelled out in {names}, such as {quoted(changed[0])}"


def summary(result: Result) -> Iterator[str]:
    yield f"c schema: 1\nc kind: {result.kind}\nc status: {result.status}\n"
    if result.has_set:
        yield f"c members: {result.size}\n"
    if result.status == "stopped" and result.kind in ("mus", "mcs"):
        yield f"c known to be necessary: {result.necessary}\n"
    if result.lower_bound is not None:
        yield f"c lower bound: {result.lower_bound}\n"
    if result.cost is not None:
        yield f"c cost: {cost_text(result.cost)}\n"
    for at in range(0, len(result.clauses), _INDICES_PER_LINE):
        indices = result.clauses[at : at + _INDICES_PER_LINE]
        yield ("c clauses:" + " %d" * len(indices) + "\n") % indices
    labels = (f'"{printable(g)}"' if isinstance(g, str) else str(g) for g in result.groups)
    for line in wrapped(labels, 68):
        yield f"c groups: {line}\n"
    yield f"c oracle calls: {result.stats.oracle_calls}\n"
    yield f"c solver calls: {result.stats.solver_calls}\n"


def listed_positions(formula: Formula, result: Result) -> list[int]:
    """The clauses to print. A set that is to be taken away has no background."""
    background = [] if result.kind in ("mcs", "redundant") else formula.background
    return sorted(formula.positions_at(result.clauses) + background)


def highest_in(formula: Formula, result: Result, positions: list[int]) -> int:
    if result.kind in REMAINDERS:
        return max(formula.variables, formula.highest_variable)
    if len(positions) == len(formula.clauses):
        return formula.highest_variable
    return highest_variable([formula.clauses[position] for position in positions])


def clause_lines(clauses: list[Clause]) -> str:
    """The clauses as lines, by one formatting call: a stopped run may have a million to print."""
    lengths = list(map(len, clauses))
    patterns = {length: "%d " * length + "0\n" for length in set(lengths)}
    return "".join(map(patterns.__getitem__, lengths)) % tuple(chain.from_iterable(clauses))


def name_lines(formula: Formula, result: Result, positions: list[int]) -> Iterator[str]:
    if result.kind in REMAINDERS:
        return all_name_lines(formula)
    names = names_in(formula, positions)
    return (f"c var {variable} {storable(name)}\n" for variable, name in names.items())


def all_name_lines(formula: Formula) -> Iterator[str]:
    for variable, name in [*sorted(formula.names.items()), *formula.naming.second_names]:
        mark = "$" if variable in formula.naming.marked_helpers else ""
        yield f"c var {variable}{mark} {storable(name)}\n"


def names_in(formula: Formula, positions: Iterable[int]) -> dict[int, str]:
    """The names of the variables in these clauses."""
    if not formula.names:
        return {}
    if formula.linear:
        statements = map(formula.statement, formula.as_written(positions))
        literals = (each.literals if isinstance(each, Linear) else each for each in statements)
        used = set(map(abs, chain.from_iterable(literals)))
    else:
        used = set(map(abs, chain.from_iterable(map(formula.clauses.__getitem__, positions))))
    return {variable: formula.names[variable] for variable in sorted(used & formula.names.keys())}


def markers_for(labels: tuple[Label, ...]) -> dict[Label | None, str]:
    markers: dict[Label | None, str] = {None: "end", BACKGROUND_LABEL: "background"}
    taken = set(labels)
    for label in labels:
        spelling = storable(str(label))
        if spelling != str(label):
            while spelling in taken:  # escaping must not make two groups one
                spelling += "'"
            taken.add(spelling)
        markers[label] = f"group {spelling}"
    return markers

"""Constraints as DIMACS or OPB, with comments that give back their groups, headings and names."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, groupby
from typing import TYPE_CHECKING, NamedTuple, cast

from qxcnf.errors import UsageError
from qxcnf.formula.constraints import BACKGROUND_LABEL, Clause, Label, highest_variable
from qxcnf.formula.formula import MAX_DIGITS, Formula
from qxcnf.formula.linear import Linear, directions_of, linear_of
from qxcnf.report.status import weight_text
from qxcnf.support.messages import storable

if TYPE_CHECKING:
    from qxcnf.formula.content import Weight

Statement = Clause | Linear

_MARKERS: dict[Label | None, str] = {None: "end", BACKGROUND_LABEL: "background"}


class Stretch(NamedTuple):
    """Neighbouring statements under one marker."""

    label: Label | None
    statements: Sequence[Statement]
    weights: Sequence["Weight | None"] = ()  # of each, where None is hard
    heading: str = ""
    is_selector: bool = False
    markers: Sequence[str] = ()  # of its member's kind and origin


def saved_text(formula: Formula) -> Iterator[str]:
    """A script's formula. That of PySAT is plain DIMACS, even with at-most constraints."""
    formula = formula.encoded()
    if formula.has_expressions:
        return formula_text(formula)
    stretches = stretches_of(formula, range(len(formula.constraints)), as_clauses=True)
    return file_text(stretches, all_name_lines(formula), formula.last_variable, False, None)


def formula_text(formula: Formula) -> Iterator[str]:
    """A whole formula: CNF, or OPB if it has inequalities. With weights, WCNF or WBO."""
    positions = range(len(formula.constraints))
    stretches = stretches_of(formula, positions, as_clauses=False, with_headings=True)
    for integer, (linear, _) in formula.encoding.domains.items():
        heading = f"{formula.naming.integers[integer].name} has one value"
        stretches.append(Stretch(BACKGROUND_LABEL, [linear], heading=heading))
    statements = [each for stretch in stretches for each in stretch.statements]
    is_opb = formula.content.is_opb or any(isinstance(each, Linear) for each in statements)
    variables = max(formula.variables, highest_variable(statements))
    return file_text(stretches, all_name_lines(formula), variables, is_opb, formula)


def stretches_of(
    formula: Formula, positions: Sequence[int], as_clauses: bool, with_headings: bool = False
) -> list[Stretch]:
    """An inequality that is written as clauses needs a group, and gets one if it has none."""
    labels = formula.groups
    if as_clauses and formula.non_clauses:
        labels = dict(labels)
        taken = set(labels.values())
        for position in (formula.non_clauses.keys() & positions) - labels.keys():
            labels[position] = formula.describe_at(position)
            while labels[position] in taken:
                labels[position] = f"{labels[position]}'"
    sections = formula.provenance.sections if with_headings else ()
    headings = {section.start: section.heading for section in sections}
    stretches = []
    for label, run in groupby(positions, labels.get):
        own = list(run)
        cuts = (
            [at for at, position in enumerate(own) if at and position in headings]
            if headings
            else []
        )
        for start, stop in zip([0, *cuts], [*cuts, len(own)], strict=True):
            stretch = _stretch(formula, label, own[start:stop], as_clauses)
            heading = headings.get(own[start], "")
            markers = list(_kind_and_origin(formula, own[start])) if label else []
            stretches.append(stretch._replace(heading=heading, markers=markers))
    return stretches


def _kind_and_origin(formula: Formula, position: int) -> Iterator[str]:
    if kind := formula.provenance.kinds.get(position):
        yield f"kind {storable(kind)}"
    if origin := formula.provenance.origins.get(position):
        import json

        yield f"origin {json.dumps(origin.fields())}"


def _stretch(
    formula: Formula, label: Label | None, positions: list[int], as_clauses: bool
) -> Stretch:
    weights = formula.content.weights
    if not formula.non_clauses:
        clause_weights = list(map(weights.get, positions)) if weights else ()
        return Stretch(label, formula.clauses_at(positions), clause_weights)
    statements: list[Statement] = []
    own_weights: list[Weight | None] = []
    for position in positions:
        constraint = formula.constraints[position]
        if as_clauses:
            statements += formula.clauses_at([position])
        elif isinstance(constraint, tuple):
            statements.append(constraint)
        else:
            statements += (part.statement for part in formula.encoding.parts[position])
        own_weights.append(weights.get(position))
        own_weights += [None] * (len(statements) - len(own_weights))
    return Stretch(label, statements, own_weights)


def file_text(
    stretches: list[Stretch],
    comments: Iterable[str],
    variables: int,
    is_opb: bool,
    formula: Formula | None,
) -> Iterator[str]:
    """`comments` are lines of DIMACS. Given a `formula`, it keeps its weights and objective."""
    is_weighted = bool(formula and has_weights(formula))
    if is_weighted:
        stretches = _weighted(stretches, variables + 1)
    else:
        stretches = [stretch._replace(weights=()) for stretch in stretches]
    variables += sum(stretch.is_selector for stretch in stretches)
    count = sum(len(stretch.statements) for stretch in stretches)
    soft = [w for stretch in stretches for w in stretch.weights if w is not None]
    top = _number(math.floor(sum(max(weight, -weight) for weight in soft)) + 1)
    if is_opb:  # readers want the header on the first line
        yield f"* #variable= {max(variables, 1)} #constraint= {count}"
        if is_weighted:
            least, most = math.floor(min(soft, default=0)), math.ceil(max(soft, default=0))
            yield f" #soft= {len(soft)} mincost= {least} maxcost= {most}"
            yield f" sumcost= {math.ceil(sum(soft))}"
        yield "\n"
        yield from as_opb_comments(comments)
        if formula and (objective := formula.content.objective):
            terms = (" ".join([number, *map(_literal, own)]) for number, own in objective.terms)
            yield f"{objective.sense}: {' '.join([*terms, ';'])}\n"
        if formula and is_weighted:
            top_cost = formula.content.top_cost
            yield f"soft: {top if top_cost is None else _number(top_cost)} ;\n"
    else:
        yield from comments
        yield (
            f"p wcnf {variables} {count} {top}\n" if is_weighted else f"p cnf {variables} {count}\n"
        )
    yield from _body(stretches, is_opb, top)


def has_weights(formula: Formula) -> bool:
    """Whether some member has one."""
    weighted = formula.content.weights
    return any(formula.groups.get(position) != BACKGROUND_LABEL for position in weighted)


def _weighted(stretches: list[Stretch], first_selector: int) -> list[Stretch]:
    """Each statement with its weight. A group that has one weight for all gets a selector."""
    of_group: dict[Label, list[Weight | None]] = {}
    for label, _, weights, *_ in stretches:
        if label:
            of_group.setdefault(label, []).extend(weights)
    whole = [label for label, own in of_group.items() if len(own) > 1 and not all(own)]
    selectors = {label: selector for selector, label in enumerate(whole, first_selector)}
    weighted = []
    for stretch in stretches:
        statements = stretch.statements
        weights = [1 if weight is None else weight for weight in stretch.weights]
        if stretch.label in selectors:
            statements = [
                s for each in statements for s in _provided(selectors[stretch.label], each)
            ]
        if stretch.label == BACKGROUND_LABEL or stretch.label in selectors:
            weighted.append(
                stretch._replace(statements=statements, weights=[None] * len(statements))
            )
        else:
            weighted.append(stretch._replace(weights=weights))
    for label, selector in selectors.items():
        given = [weight for weight in of_group[label] if weight is not None]
        weighted.append(
            Stretch(label, [(selector,)], [sum(given) if given else 1], is_selector=True)
        )
    return weighted


def _provided(selector: int, statement: Statement) -> Iterator[Statement]:
    """That it holds if the selector is true."""
    if not isinstance(statement, Linear):
        yield (*statement, -selector)
        return
    for direction in directions_of(statement.relation):
        side = statement.moved(direction, 0)
        literals, coefficients, _, bound = side if direction == ">=" else side.turned()
        room = max(1, bound - sum(each for each in coefficients if each < 0))
        yield Linear((*literals, -selector), (*coefficients, room), ">=", bound)


def _body(stretches: list[Stretch], is_opb: bool, top: str = "") -> Iterator[str]:
    lead = "*" if is_opb else "c"
    spellings = _spellings([stretch.label for stretch in stretches])
    previous = None
    for label, statements, weights, heading, is_selector, markers in stretches:
        if is_selector:
            yield f"{lead} qx selector {spellings[label]}\n"
        elif label != previous:
            marker = _MARKERS.get(label) or f"group {spellings[label]}"
            yield f"{lead} qx {marker}\n"
        previous = label
        yield from (f"{lead} qx {marker}\n" for marker in markers)
        if heading:  # the dashes keep it from being read as a name or a marker
            yield f"{lead} -- {storable(heading)}\n"
        if not (is_opb or weights):
            yield clause_lines(cast(list[Clause], statements))
            continue
        for statement, weight in zip(statements, weights or [None] * len(statements), strict=True):
            if is_opb:
                yield ("" if weight is None else f"[{_number(weight)}] ") + _opb_line(statement)
            else:
                yield f"{top if weight is None else _number(weight)} "
                yield clause_lines([cast(Clause, statement)])


def _spellings(labels: list[Label | None]) -> dict[Label | None, str]:
    spellings = {}
    taken = set(labels)
    for label in dict.fromkeys(labels):
        spelling = storable(str(label))
        if spelling != str(label):
            while spelling in taken:  # escaping must not make two groups one
                spelling += "'"
            taken.add(spelling)
        spellings[label] = spelling
    return spellings


def _number(weight: "Weight") -> str:
    text = weight_text(weight)
    if len(text) > MAX_DIGITS:
        raise UsageError(f"the weight {text} has more than {MAX_DIGITS} digits: round it first")
    return text


def clause_lines(clauses: Sequence[Clause]) -> str:
    """The clauses as lines, by one formatting call: a stopped run may have a million to print."""
    lengths = list(map(len, clauses))
    patterns = {length: "%d " * length + "0\n" for length in set(lengths)}
    return "".join(map(patterns.__getitem__, lengths)) % tuple(chain.from_iterable(clauses))


def _opb_line(statement: Statement) -> str:
    """The competition's syntax has no `<=`, and no empty sum."""
    linear = statement if isinstance(statement, Linear) else linear_of(statement)
    if linear.relation == "<=":
        linear = linear.turned()
    if not linear.literals:
        linear = Linear((1,), (0,), linear.relation, linear.bound)
    terms = zip(linear.coefficients, linear.literals, strict=True)
    words = (f"{weight:+} {_literal(literal)}" for weight, literal in terms)
    return f"{' '.join(words)} {linear.relation} {linear.bound} ;\n"


def _literal(literal: int) -> str:
    return f"x{literal}" if literal > 0 else f"~x{-literal}"


def as_opb_comments(pieces: Iterable[str]) -> Iterator[str]:
    """Comment lines of DIMACS, with a `*` for each `c`."""
    return (f"*{line[1:]}\n" for piece in pieces for line in piece.split("\n") if line)


def all_name_lines(formula: Formula) -> Iterator[str]:
    for variable, name in [*sorted(formula.naming.names.items()), *formula.naming.second_names]:
        mark = "$" if variable in formula.naming.marked_helpers else ""
        yield f"c var {variable}{mark} {storable(name)}\n"


def names_in(formula: Formula, positions: Iterable[int]) -> dict[int, str]:
    """The names of the variables in these constraints."""
    names = {
        **formula.naming.names,
        **{v: each.name for v, each in formula.naming.integers.items()},
    }
    if not names:
        return {}
    return {v: names[v] for v in sorted(formula.variables_at(positions) & names.keys())}


def unportable(formula: Formula) -> str | None:
    """Why other solvers may refuse the saved formula."""
    weights = formula.content.weights
    costs = (
        sum(weights.get(position, 0) for position in own)
        for own in formula.by_member(weights).values()
    )
    if (
        formula.is_linear
        and has_weights(formula)
        and any(c < 1 or c.denominator > 1 for c in costs)
    ):
        return (
            "WBO allows only whole costs from 1 up: qxcnf reads the others back, "
            "but another solver may refuse them"
        )
    return None

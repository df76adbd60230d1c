"""From a skeleton with CPMpy's expressions to clauses, by way of inequalities."""

from collections import Counter
from itertools import count

from qxcnf.errors import UsageError
from qxcnf.formula.constraints import TAUTOLOGY, Clause, highest_variable
from qxcnf.formula.encoding import MAX_CLAUSES, Stop, Stopped, encoded, too_large
from qxcnf.formula.expression import Expression
from qxcnf.formula.formula import Formula, formula_of
from qxcnf.formula.linear import Linear
from qxcnf.formula.provenance import Section
from qxcnf.formula.skeleton import skeleton_of, spread
from qxcnf.input.cpmpy.translation import Translator, least_clauses
from qxcnf.input.dimacs.tokens import TOO_LARGE
from qxcnf.support.messages import quoted


def with_clauses(skeleton: Formula, is_stopped: Stop) -> Formula:
    """Raises UsageError past the limit on its size, and Stopped."""
    atoms = skeleton.constraints.atoms
    if not atoms:
        return encoded(skeleton, is_stopped)
    expressions = {
        at: atoms[clause[0]]
        for at, clause in enumerate(skeleton.clauses)
        if len(clause) == 1 and clause[0] in atoms
    }
    _refuse_if_too_large(skeleton, expressions, is_stopped)
    translator = Translator(count(min(atoms)).__next__)
    inequalities = {at: [linear] for at, linear in skeleton.linear.items()}
    translated = []
    for at, expression in expressions.items():
        if is_stopped():
            raise Stopped
        translator.declare(expression)
        as_written = translator.as_written(expression)
        inequalities[at] = [as_written] if as_written else translator.translated(expression)
        if any(linear.is_too_large for linear in inequalities[at]):
            raise UsageError(f"{quoted(expression.text)}: {TOO_LARGE}")
        if not (as_written or _are_users_clauses(inequalities[at], translator.booleans)):
            translated.append(at)
    formula = skeleton.with_provenance(translated=translated).with_naming(
        names={v: name for v, name in skeleton.names.items() if v not in atoms} | translator.names,
        booleans=frozenset(translator.booleans),
        declared_helpers=skeleton.naming.declared_helpers.difference(atoms) | translator.helpers,
    )
    return encoded(_with_inequalities(formula, inequalities, translator.domains), is_stopped)


def _refuse_if_too_large(
    skeleton: Formula, expressions: dict[int, Expression], is_stopped: Stop
) -> None:
    """Translating takes long, so this goes by a low estimate."""
    sizes = Counter[str]()
    for at, expression in expressions.items():
        if is_stopped():
            raise Stopped
        name = skeleton.groups.get(at) or skeleton.hard_rule(at) or expression.text
        sizes[str(name)] += least_clauses(expression)
    if sizes.total() > MAX_CLAUSES:
        raise too_large(quoted(sizes.most_common(1)[0][0]))


def _are_users_clauses(inequalities: list[Linear], booleans: set[int]) -> bool:
    return all(
        linear.as_clause() and booleans.issuperset(map(abs, linear.literals))
        for linear in inequalities
    )


def _with_inequalities(
    formula: Formula, inequalities: dict[int, list[Linear]], domains: dict[str, Linear]
) -> Formula:
    """A skeleton with these at their positions, and with the domains as background."""
    runs = {at: list(map(_as_clause, own)) or [TAUTOLOGY] for at, own in inequalities.items()}
    formula, starts = spread(formula, runs)
    placed = {
        position: linear
        for at, own in sorted(inequalities.items())
        for position, linear in enumerate(own, starts[at])
    }
    first = len(formula.clauses)
    placed.update(enumerate(domains.values(), first))
    headings = list(enumerate(domains, first))
    more = formula_of(list(map(_as_clause, domains.values())))
    clauses = [*formula.clauses, *more.clauses]
    provenance = formula.provenance
    formula = (
        formula.with_constraints(
            clauses=clauses,
            highest_variable=highest_variable(clauses),
            linear={},
            runs={},
            encoders_helpers=range(0),
            atoms={},
        )
        .with_naming(declared_variables=max(formula.names, default=0))
        .with_provenance(
            lines=[*provenance.lines, *more.lines],
            sections=[*provenance.sections, *(Section(at, at + 1, name) for at, name in headings)],
            labelled_background=[*provenance.labelled_background, *headings],
            translated=[*provenance.translated, *range(first, len(clauses))],
        )
        .in_background(range(first, len(clauses)))
    )
    return skeleton_of(formula, {at: each for at, each in placed.items() if not each.as_clause()})


def _as_clause(linear: Linear) -> Clause:
    """The clause that it is, or else its literals, which hold its place."""
    return linear.as_clause() or linear.literals

"""A constraint as a piece of a model in CP-SAT's text format, into which any indices can be put.

A model is then put together by formatting strings, and is parsed in one call.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from typing import Any, NamedTuple

from qxcnf.formula.constraints import TAUTOLOGY, Clause, Constraint, variables_of
from qxcnf.formula.cpsat.decomposition import Decomposition
from qxcnf.formula.cpsat.expression import ModelExpression, linear_fields
from qxcnf.formula.cpsat.rules import (
    INFINITY,
    INTERVAL_FIELDS,
    VARIABLE_FIELDS,
    Affine,
    Rule,
    clause_rule,
    message_of,
    reference_of,
    variable_of,
)
from qxcnf.formula.linear import Linear

Domain = Sequence[int]  # the ends of its ranges

_REFERENCE = re.compile(rf"\b({'|'.join(VARIABLE_FIELDS | INTERVAL_FIELDS)}): (-?[0-9]+)")
_KIND = re.compile(r"constraints \{ (?:enforcement_literal: \S+ )*(\w+)")
# A literal switches these off for certain, and costs them little of their strength.
_SWITCHABLE = {"linear", "bool_or", "bool_and", "at_most_one", "exactly_one"}


class Template(NamedTuple):
    """It numbers its constraint's variables from 0, then its helpers, and then its constraints."""

    text: str  # with `%d` for each reference
    references: list[int]
    helpers: str  # their declarations
    helper_count: int
    size: int  # its constraints
    is_switchable: bool

    def filled(self, indices: list[int], first_helper: int, first_constraint: int) -> str:
        """`indices` has those of its variables in the model."""
        table = [*indices, *range(first_helper, first_helper + self.helper_count)]
        if not self.is_switchable:
            table += range(first_constraint, first_constraint + self.size)
        table += [~index for index in reversed(table)]  # which a negative reference counts into
        return self.text % tuple(map(table.__getitem__, self.references))


def declaration(domain: Domain) -> str:
    return f"variables {{ domain: {list(domain)} }}"


def template_from(text: str, variables: int, helpers: Sequence[Domain]) -> Template:
    """From constraints in the text format, over so many variables and then these helpers."""
    references = []

    def placeholder(found: re.Match[str]) -> str:
        is_interval = found[1] in INTERVAL_FIELDS
        references.append(int(found[2]) + (variables + len(helpers) if is_interval else 0))
        return f"{found[1]}: %d"

    text = _REFERENCE.sub(placeholder, " ".join(text.split()))
    is_switchable = _SWITCHABLE.issuperset(_KIND.findall(text))
    declarations = "".join(map(declaration, helpers))
    size = text.count("constraints {")
    return Template(text, references, declarations, len(helpers), size, is_switchable)


def template_of(constraint: Clause | Linear | ModelExpression) -> Template:
    """Its variables are in the order of `own_variables`."""
    variables = own_variables(constraint)
    helpers: dict[int, Domain] = {}  # by the numbers that the rules have for them
    if constraint == TAUTOLOGY:  # whose variable may be an integer
        rules = []
    elif isinstance(constraint, ModelExpression):
        rules = _rules_of(constraint, helpers)
    elif isinstance(constraint, Linear):
        rules = [
            _at_least(Affine(tuple(terms.items())).times(-1).plus(limit))
            for terms, limit in constraint.upper_bounds()
        ]
    else:
        rules = [clause_rule(constraint)]
    indices = {variable: index for index, variable in enumerate([*variables, *helpers])}
    places = {rule.position: place for place, rule in enumerate(rules)}
    messages = (message_of(rule, lambda interval: places[interval.position]) for rule in rules)
    words = _words({"constraints": list(messages)}, indices)
    return template_from(" ".join(words), len(variables), list(helpers.values()))


def own_variables(constraint: Constraint) -> list[int]:
    return [] if constraint == TAUTOLOGY else list(dict.fromkeys(variables_of(constraint)))


def _rules_of(expression: ModelExpression, helpers: dict[int, Domain]) -> list[Rule]:
    rule = expression.rule
    if expression.is_denied:
        return list(_denial(expression, helpers))
    for constant in set(map(variable_of, rule.references())).difference(expression.variables):
        helpers[constant] = expression.declared[constant][1:]
    if rule.kind == "int_div" and rule.enforcement:
        return _enforced_division(expression, helpers)
    return [*{each.position: each for each in rule.intervals}.values(), rule]


def _enforced_division(expression: ModelExpression, helpers: dict[int, Domain]) -> list[Rule]:
    """CP-SAT 9.15 loses solutions of one with a negative dividend. So a helper is the quotient."""
    rule, operands = expression.rule, expression.operands
    dividend, divisor = (each.ends(expression.declared) for each in operands.expressions())
    if divisor[0] <= 0 <= divisor[1]:
        return [rule]
    quotient = max(expression.declared) + 1
    most = max(map(abs, dividend))
    helpers[quotient] = (-most, most)
    own = Rule("int_div", {**rule.fields, "target": {"vars": [quotient - 1], "coeffs": [1]}})
    difference = operands.expression("target").minus(Affine(((quotient, 1),)))
    equation = linear_fields(difference, [-difference.offset] * 2)
    return [own, Rule("linear", equation, rule.enforcement)]


def _denial(expression: ModelExpression, helpers: dict[int, Domain]) -> Iterator[Rule]:
    numbers = count(max(expression.declared, default=0) + 1)

    def new_variable() -> int:
        number = next(numbers)
        helpers[number] = (0, 1)
        return number

    parts = Decomposition(expression.operands, new_variable)
    for conditions, demand in parts.implications(is_denied=True):
        terms = (term for condition in conditions for term in condition.terms)
        literals = (variable if weight > 0 else -variable for variable, weight in terms)
        yield _at_least(demand, tuple(map(reference_of, literals)))


def _at_least(demand: Affine, enforcement: tuple[int, ...] = ()) -> Rule:
    return Rule("linear", linear_fields(demand, [-demand.offset, INFINITY]), enforcement)


def _words(fields: Mapping[str, Any], indices: Mapping[int, int]) -> Iterator[str]:
    for name, value in fields.items():
        for item in value if isinstance(value, list) else [value]:
            if isinstance(item, dict):
                yield from (name, "{", *_words(item, indices), "}")
            elif name in VARIABLE_FIELDS:
                index = indices[variable_of(item)]
                yield f"{name}: {index if item >= 0 else ~index}"
            else:
                yield f"{name}: {int(item)}"

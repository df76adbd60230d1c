"""The inequalities of PySAT's `p cnf+`: `1 2 3 <= 1`, or with weights `w 5*1 7*-2 >= 6`."""

from qxcnf.formula.linear import TOO_LARGE, Linear, Relation
from qxcnf.input.dimacs.tokens import Malformed, number
from qxcnf.support.messages import quoted

_RELATIONS: dict[str, Relation] = {"<=": "<=", ">=": ">="}


def is_inequality(words: list[str]) -> bool:
    return not _RELATIONS.keys().isdisjoint(words[-2:])


def inequality(words: list[str]) -> Linear:
    if len(words) < 2 or words[-2] not in _RELATIONS:
        raise Malformed("the inequality lacks its bound: is the file cut off?")
    *terms, relation, bound = words
    pairs = [("1", "*", term) for term in terms]
    if terms[:1] in (["w"], ["W"]):
        pairs = [term.partition("*") for term in terms[1:]]
    literals = []
    weights = []
    for weight, star, literal in pairs:
        if not star:
            raise Malformed(f"expected WEIGHT*LITERAL, found {quoted(weight)}")
        weights.append(number(weight, "a weight", signed=True))
        literals.append(number(literal, "a literal", signed=True))
    if 0 in literals:
        raise Malformed("a 0 stands where a literal is expected (variables count from 1)")
    limit = number(bound, "a bound", signed=True)
    linear = Linear(tuple(literals), tuple(weights), _RELATIONS[relation], limit)
    if linear.is_too_large:
        raise Malformed(TOO_LARGE)
    return linear

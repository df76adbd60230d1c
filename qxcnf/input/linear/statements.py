"""One statement of OPB or WBO, without its `;`, in the dialects that tools write."""

import re
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from qxcnf.formula.linear import TOO_LARGE, AtMost, Linear, Relation, StatedBound
from qxcnf.input.dimacs import tokens
from qxcnf.input.dimacs.tokens import Malformed
from qxcnf.support.messages import quoted

if TYPE_CHECKING:
    from qxcnf.formula.content import Weight

# A minus belongs to a name only inside brackets, as in VeriPB's `load[ge-1]`.
_WORD = r"[^\W\d](?:\[[\w.,]*-[\w.,-]*\]|[\w\[\]{}().,^#$'\u0300-\u036f])*"
_NAME = rf'{_WORD}|"[^"]+"'
_NUMBER = r"[0-9]+(?:\.[0-9]+)?"
_OPENING = re.compile(
    rf"\s*(?:\[\s*([^\]\s]*)\s*\])?\s*(?:@(\S+)(?:\s+@\S+)?|({_WORD})\s*:)?",
)
_TERM = re.compile(rf"\s?([-+]?) ?({_NUMBER}|) ?\*? ?(~?) ?({_NAME})")
_CONSTANT = re.compile(rf"\s?([-+]?) ?({_NUMBER})")
_ENDING = re.compile(rf"\s*(<=|>=|=<|=>|==|!=|[<>=≤≥≠])\s*([-+]?)\s*({_NUMBER})\s*")
_CONDITIONS = re.compile(rf"((?:\s*~?(?:{_NAME})\s)+)\s*(==>|<==>|<==)")
_LITERAL = re.compile(rf"(~?)({_NAME})")
NUMBERED = re.compile(r"[xX]([1-9][0-9]{0,17})")
_RELATIONS: dict[str, Relation] = {
    **dict.fromkeys(["<=", "=<", "≤", "<"], "<="),
    **dict.fromkeys([">=", "=>", "≥", ">"], ">="),
    **dict.fromkeys(["=", "=="], "="),
}
_STRICT = {"<": -1, ">": 1}


class Statement(NamedTuple):
    inequalities: list[Linear]  # one, unless it has an arrow
    label: str | None  # VeriPB's `@need`, or Sat4j's `need:`
    cost: "Weight | None"  # of a soft constraint
    strict_bound: StatedBound | None = None
    implication: str = ""  # its text, if it has an arrow
    stray_word: str = ""  # a first term that alone lacks a coefficient


def read_statement(text: str, variable_for: Callable[[str], int]) -> Statement:
    text = " ".join(text.split())
    opening = _OPENING.match(text)
    assert opening
    label = opening[2] or opening[3]
    cost = None if opening[1] is None else tokens.weight(opening[1], "a cost")
    arrow = _CONDITIONS.match(text, opening.end()) if "==" in text else None
    if not arrow:
        return _inequality(text, opening.end(), variable_for)._replace(label=label, cost=cost)
    conditions = [_literal(sign, name, variable_for) for sign, name in _LITERAL.findall(arrow[1])]
    (linear,) = _inequality(text, arrow.end(), variable_for).inequalities
    inequalities = _with_arrow(conditions, arrow[2], linear)
    if any(each.is_too_large for each in inequalities):
        raise Malformed(TOO_LARGE)
    return Statement(inequalities, label, cost, implication=text[opening.end() :].strip())


def _inequality(text: str, at: int, variable_for: Callable[[str], int]) -> Statement:
    literals: list[int] = []
    coefficients = []
    terms: list[re.Match[str]] = []
    while term := _TERM.match(text, at):
        sign, digits, negation, name = term.groups()
        if terms and sign == "-" and term.start(1) == at and not _ends_clearly(terms[-1][4]):
            both = quoted(terms[-1][4] + term[0])
            raise Malformed(f"{both} may be one name or two terms: put spaces around a minus")
        if terms and not (sign or digits):
            raise Malformed(f"{quoted(name)} makes a product of variables, which is not linear")
        terms.append(term)
        coefficients.append(_whole(sign, digits or "1"))
        literals.append(_literal(negation, name, variable_for))
        at = term.end()
    ending = _ENDING.fullmatch(text, at)
    if not ending:
        rest = text[at:].strip()
        found = f"found {quoted(rest)}" if rest else "but it ends here"
        raise Malformed(f"expected whole numbers times variables, a relation and a bound, {found}")
    if ending[1] not in _RELATIONS:
        raise Malformed(f"the relation {ending[1]} (not equal) is not supported")
    relation = _RELATIONS[ending[1]]
    number = _whole(ending[2], ending[3])
    bound = number + _STRICT.get(ending[1], 0)
    linear = Linear(tuple(literals), tuple(coefficients), relation, bound)
    if linear.is_too_large:
        raise Malformed(TOO_LARGE)
    strict_bound = StatedBound(relation, number, is_strict=True) if bound != number else None
    return Statement([linear], None, None, strict_bound, stray_word=_stray_word(terms))


def read_objective(
    text: str, variable_for: Callable[[str], int]
) -> list[tuple[str, tuple[int, ...]]]:
    """Its terms. Unlike a constraint, it may have decimals, products and a constant."""
    text = " ".join(text.split())
    terms: list[tuple[str, tuple[int, ...]]] = []
    at = 0
    while at < len(text):
        if term := _TERM.match(text, at):
            sign, digits, negation, name = term.groups()
            literal = _literal(negation, name, variable_for)
            if terms and not (sign or digits):
                number, literals = terms.pop()
                terms.append((number, (*literals, literal)))
            else:
                terms.append((f"{sign or '+'}{digits or 1}", (literal,)))
        elif term := _CONSTANT.match(text, at):
            terms.append((f"{term[1] or '+'}{term[2]}", ()))
        else:
            raise Malformed(f"expected the terms of an objective, found {quoted(text[at:])}")
        at = term.end()
    return terms


def _ends_clearly(name: str) -> bool:
    return bool(NUMBERED.fullmatch(name)) or name.endswith('"')


def _stray_word(terms: list[re.Match[str]]) -> str:
    """The word in `Roster +1 x1`. People who write `a + 2 b` set the sign apart from the number."""
    if len(terms) < 2 or terms[0][0].strip() != terms[0][4]:
        return ""
    sign, digits, _, _ = terms[1].groups()
    is_competition_style = digits and terms[1][0].startswith(f" {sign}{digits}")
    return terms[0][4] if is_competition_style else ""


def _literal(negation: str, name: str, variable_for: Callable[[str], int]) -> int:
    if name[0] == '"':
        name = name[1:-1]
    elif name[-1] in ",.#":
        raise Malformed(f"the name {quoted(name)} ends in '{name[-1]}': only spaces part the terms")
    elif not name.isalnum() and sum(map(name.count, "([{")) != sum(map(name.count, ")]}")):
        raise Malformed(f"the brackets of the name {quoted(name)} do not match")
    return -variable_for(name) if negation else variable_for(name)


def _whole(sign: str, digits: str) -> int:
    whole, _, decimals = digits.partition(".")
    if decimals.strip("0"):
        problem = f"decimal numbers such as {quoted(digits)} are not supported"
        raise Malformed(f"{problem}: scale the constraint to whole numbers")
    value = tokens.number(whole, "a number")
    return -value if sign == "-" else value


def _with_arrow(conditions: list[int], arrow: str, linear: Linear) -> list[Linear]:
    """VeriPB's reification. `a b ==> C` says that a and b together imply the inequality C."""
    bounds = linear.normalised()
    inequalities = []
    if arrow != "<==":
        inequalities += [_provided(conditions, bound) for bound in bounds]
    if arrow != "==>":
        if len(conditions) > 1 or len(bounds) > 1:
            raise Malformed(f"{arrow} takes one literal on its left, and no equality on its right")
        literals, weights, limit = bounds[0]
        opposite = AtMost(tuple(-x for x in literals), weights, sum(weights) - limit - 1)
        inequalities.append(_provided([-conditions[0]], opposite))
    return inequalities


def _provided(conditions: list[int], bound: AtMost) -> Linear:
    """That the bound holds if all conditions do. A false one makes room for all its literals."""
    room = max(0, sum(bound.weights) - bound.limit)
    literals = (*bound.literals, *(-condition for condition in conditions))
    return Linear(literals, (*bound.weights, *[-room] * len(conditions)), "<=", bound.limit)

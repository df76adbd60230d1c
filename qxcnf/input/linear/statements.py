"""One statement of OPB or WBO, without its `;`, in the dialects that tools write."""

import re
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from qxcnf.input.dimacs import tokens
from qxcnf.input.dimacs.tokens import Malformed
from qxcnf.model.linear import Linear, Relation
from qxcnf.support.messages import quoted

if TYPE_CHECKING:
    from qxcnf.model.constraints import Weight

_NAME = r"[^\W\d][\w\[\]{}().,^#$']*"
_OPENING = re.compile(rf"\s*(?:\[\s*([^\]\s]*)\s*\])?\s*(?:@(\S+)|({_NAME})\s*:)?")
_TERM = re.compile(rf"\s?([-+]?) ?([0-9]*) ?\*? ?(~?) ?({_NAME})")
_ENDING = re.compile(r"\s*(<=|>=|=<|=>|==|[<>=≤≥])\s*([-+]?)\s*([0-9]+)\s*")
NUMBERED = re.compile(r"[xX]([1-9][0-9]{0,17})")
_RELATIONS: dict[str, Relation] = {
    **dict.fromkeys(["<=", "=<", "≤", "<"], "<="),
    **dict.fromkeys([">=", "=>", "≥", ">"], ">="),
    **dict.fromkeys(["=", "=="], "="),
}


class Statement(NamedTuple):
    linear: Linear
    label: str | None  # VeriPB's `@need`, or Sat4j's `need:`
    cost: "Weight | None"  # of a soft constraint


def read_statement(text: str, variable_for: Callable[[str], int]) -> Statement:
    text = " ".join(text.split())
    opening = _OPENING.match(text)
    assert opening
    at = opening.end()
    literals: list[int] = []
    coefficients = []
    previous = ""
    while term := _TERM.match(text, at):
        sign, digits, negation, name = term.groups()
        if literals and sign == "-" and term.start(1) == at and not NUMBERED.fullmatch(previous):
            both = quoted(previous + term[0])
            raise Malformed(f"{both} may be one name or two terms: put spaces around a minus")
        previous = name
        if literals and not (sign or digits):
            raise Malformed(f"{quoted(name)} makes a product of variables, which is not linear")
        coefficients.append(_whole(sign, digits or "1"))
        literals.append(-variable_for(name) if negation else variable_for(name))
        at = term.end()
    ending = _ENDING.fullmatch(text, at)
    if not ending:
        rest = text[at:].strip()
        found = f"found {quoted(rest)}" if rest else "but it ends here"
        raise Malformed(f"expected whole numbers times variables, a relation and a bound, {found}")
    bound = _whole(ending[2], ending[3]) + {"<": -1, ">": 1}.get(ending[1], 0)
    linear = Linear(tuple(literals), tuple(coefficients), _RELATIONS[ending[1]], bound)
    if linear.is_too_large:
        raise Malformed(tokens.TOO_LARGE)
    cost = None if opening[1] is None else tokens.weight(opening[1], "a cost")
    return Statement(linear, opening[2] or opening[3], cost)


def _whole(sign: str, digits: str) -> int:
    value = tokens.number(digits, "a number")
    return -value if sign == "-" else value

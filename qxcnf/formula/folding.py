"""Long sums and lists of an expression, in brief. What is unlike the rest stays in view."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

from qxcnf.formula.patterns import exact_pattern

MAX_ITEMS = 6  # of a sum or a list that is never folded
MAX_CHARACTERS = 100  # of one side of a comparison
_FIRST = 2  # items that are shown before a gap
_FOLDED = 4  # items that are alike, at the least


T = TypeVar("T")


class Term(NamedTuple):
    factor: int
    text: str  # in brackets if a factor needs them; "" for a constant


def sum_text(terms: Sequence[Term], is_brief: bool) -> str:
    """Such as `2*a - b + 3`, or `sum(shift[{0-59}])`."""
    if is_brief and len(terms) > MAX_ITEMS:
        terms = [term for alike in _alike(terms) for term in _folded_terms(alike)]
        terms = _with_gap(terms, 2 * MAX_ITEMS, lambda gap: Term(1, gap))
    text = "".join(f" {'-' if term.factor < 0 else '+'} {_unsigned(term)}" for term in terms)
    return ("-" if text.startswith(" -") else "") + (text[3:] or "0")


def list_items(items: Sequence[str], is_brief: bool) -> list[str]:
    """Such as `x[{0-8},2]` for nine items. Their order may matter, so they fold only as a whole."""
    if not is_brief or len(items) < _FOLDED:
        return list(items)
    is_rising = sorted(items, key=_numbers_in) == list(items)
    if is_rising and not items[0].lstrip("-").isdigit() and (pattern := _pattern(items)):
        return [pattern]
    return _with_gap(items, MAX_ITEMS + 2, str)


def shortened(text: str, most: int = MAX_CHARACTERS) -> str:
    """The start and the end of a long text."""
    if len(text) <= most:
        return text
    start = text[: most * 2 // 3].rpartition(" ")[0] or text[: most // 2]
    return f"{start} ... {text[-most // 3 :].split(' ', 1)[-1]}"


def _unsigned(term: Term) -> str:
    factor = abs(term.factor)
    if not term.text:
        return str(factor)
    return term.text if factor == 1 else f"{factor}*{term.text}"


def _alike(terms: Sequence[Term]) -> list[list[Term]]:
    """The terms in lists of one sign that differ only in numbers."""
    lists: dict[tuple[str, bool], list[Term]] = {}
    for term in terms:
        lists.setdefault((re.sub("[0-9]+", "0", term.text), term.factor < 0), []).append(term)
    return list(lists.values())


def _folded_terms(terms: list[Term]) -> list[Term]:
    if len(terms) < _FOLDED:
        return terms
    factors = [term.factor for term in terms]
    usual = max(set(factors), key=factors.count)
    odd = [term for term in terms if term.factor != usual]
    texts = [term.text for term in terms if term.factor == usual]
    if len(odd) <= _FIRST and (pattern := _pattern(texts)):
        return [Term(usual, f"sum{pattern}" if pattern[0] == "(" else f"sum({pattern})"), *odd]
    if len(odd) <= _FIRST:
        terms = [*(term for term in terms if term.factor == usual), *odd]
    sign = -1 if usual < 0 else 1
    last = 1 + len(odd) if len(odd) <= _FIRST else 1
    return _with_gap(terms, _FOLDED + last, lambda gap: Term(sign, gap), last)


def _pattern(texts: Sequence[str]) -> str | None:
    """It stands for just these. Two numbers that vary together would not be told from a grid."""
    is_one_shape = len({re.sub("[0-9]+", "0", text) for text in texts}) == 1
    if not is_one_shape or not texts[0] or len(set(texts)) < len(texts):
        return None
    return exact_pattern(texts)


def _numbers_in(text: str) -> list[int]:
    return list(map(int, re.findall("[0-9]{1,40}", text)))


def _with_gap(items: Sequence[T], most: int, gap: Callable[[str], T], last: int = 1) -> list[T]:
    if len(items) <= most:
        return list(items)
    first = max(_FIRST, most // 2 - 1)
    return [*items[:first], gap(f"({len(items) - first - last} more)"), *items[-last:]]

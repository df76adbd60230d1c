"""Amounts in words."""

from collections.abc import Container, Sequence

from qxcnf.answers.explanation import Amount
from qxcnf.support.messages import printable

_EACH_IS_SMALLEST = "One of these changes is enough, and none of them can be smaller."


def amounts_in_words(amounts: Sequence[Amount], places: Container[str]) -> list[str]:
    """Sentences, those on upper bounds first. `places`, such as `line 3`, get no quotes."""
    solved = [amount for amount in amounts if amount.status in ("smallest", "enough")]
    are_all_smallest = all(amount.status == "smallest" for amount in solved)
    sentences = []
    for amount in sorted(solved, key=lambda amount: amount.bound != "at_most"):
        change = _change(amount, places)
        sentences.append(f"With {change}, there is a solution{_proviso(amount)}.")
        if not are_all_smallest:
            sentences.append(
                "That is the smallest change." if amount.status == "smallest" else "Less may do."
            )
    if solved and are_all_smallest:
        sentences.append(_EACH_IS_SMALLEST if solved[1:] else "That is the smallest change.")
    for amount in amounts:
        if amount.status == "at-least":
            sentences.append(f"It takes {_change(amount, places)}, or a larger change.")
        elif amount.status == "other-conflicts":
            where = _where(amount, places)
            sentences.append(f"No other bound in {where} is enough.")
    return sentences


def condition_in_words(amount: Amount) -> str:
    """For the heading of a solution that needs this change."""
    return _change(amount, ()) + _proviso(amount)


def _proviso(amount: Amount) -> str:
    return ", if those clauses say no more than the inferred bounds" if amount.inferred else ""


def _where(amount: Amount, places: Container[str]) -> str:
    name = amount.kind if amount.kind in places else f'"{printable(amount.kind)}"'
    return f"each {name}" if amount.size > 1 else name


def _change(amount: Amount, places: Container[str]) -> str:
    where = _where(amount, places)
    is_upper = amount.bound == "at_most"
    if amount.after is None:
        side, direction = ("upper", "raised") if is_upper else ("lower", "lowered")
        return f"the {side} bound of {where} {direction} by {amount.change}"
    bound = "an upper bound" if is_upper else "a lower bound"
    return f"{bound} of {amount.after} in place of {amount.before} in {where}"

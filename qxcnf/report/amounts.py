"""Amounts in words."""

from collections.abc import Container, Sequence

from qxcnf.answers.amount import Amount
from qxcnf.support.messages import printable


def amounts_in_words(amounts: Sequence[Amount], kinds: Container[str]) -> list[str]:
    """Sentences, those on upper bounds first. `kinds` tells names from places, such as `line 3`."""
    solved = [amount for amount in amounts if amount.status in ("smallest", "enough")]
    are_all_smallest = all(amount.status == "smallest" for amount in solved)
    sentences = []
    for amount in sorted(solved, key=lambda amount: amount.bound != "at_most"):
        condition = ", if the inferred bounds tell all" if amount.inferred else ""
        sentences.append(f"With {_change(amount, kinds)}, there is a solution{condition}.")
        if not are_all_smallest:
            sentences.append(
                "That is the smallest change." if amount.status == "smallest" else "Less may do."
            )
    if solved and are_all_smallest:
        sentences.append(f"{'Each' if solved[1:] else 'That'} is the smallest change.")
    for amount in amounts:
        if amount.status == "at-least":
            sentences.append(f"It takes {_change(amount, kinds)}, or a larger change.")
        elif amount.status == "other-conflicts":
            where = _where(amount, kinds)
            sentences.append(f"No other bound in {where} is enough: other conflicts remain.")
    return sentences


def _where(amount: Amount, kinds: Container[str]) -> str:
    name = f'"{printable(amount.kind)}"' if amount.kind in kinds else amount.kind
    return f"each {name}" if amount.size > 1 else name


def _change(amount: Amount, kinds: Container[str]) -> str:
    where = _where(amount, kinds)
    if amount.after is None:
        side, direction = ("upper", "up") if amount.bound == "at_most" else ("lower", "down")
        return f"the {side} bound of {where} {direction} by {amount.change}"
    return f"{amount.bound.replace('_', ' ')} {amount.after} in place of {amount.before} in {where}"

"""Variable names from Python objects: PySAT's IDPool, or a mapping in either direction."""

from collections.abc import Mapping
from enum import Enum
from numbers import Integral
from typing import Any

from qxcnf.errors import UsageError
from qxcnf.formula.labels import NEGATED_NAME


def readable(thing: object, joint: str) -> str:
    """Text for any object: `("on", "ann", 3)` gives `on_ann_3` if the joint is `_`."""
    if isinstance(thing, Enum):
        return thing.name
    if isinstance(thing, tuple):
        return joint.join(readable(part, joint) for part in thing) or "()"
    if isinstance(thing, frozenset):
        return "{" + ",".join(sorted(readable(part, joint) for part in thing)) + "}"
    kind: Any = type(thing)
    if kind.__str__ is object.__str__ and kind.__repr__ is object.__repr__:  # it gives an address
        fields = tuple(
            value for value in getattr(thing, "__dict__", {}).values() if _is_plain(value)
        )
        return readable((kind.__name__, *fields), joint)
    return str(thing).strip()


def _is_plain(value: object) -> bool:
    return isinstance(value, str | int | Enum)


def names_from_object(given: Any) -> tuple[dict[int, str], list[tuple[int, str]]]:
    """The first name of each variable, and any further ones."""
    names: dict[int, str] = {}
    second_names = []
    for thing, number in _pairs(given):
        literal = int(number)
        if literal == 0:
            raise UsageError(f"names: {thing!r} has the number 0, and variables count from 1")
        name = readable(thing, "_")
        if name and literal < 0:
            name = NEGATED_NAME + name
        if name and names.setdefault(abs(literal), name) != name:
            second_names.append((abs(literal), name))
    return names, list(dict.fromkeys(second_names))


def _pairs(given: Any) -> list[tuple[object, Any]]:
    """Each object with its literal."""
    if given is None:
        return []
    if hasattr(given, "obj2id"):
        return list(given.obj2id.items())
    if isinstance(given, Mapping):
        keys_are_numbers = all(isinstance(key, Integral) for key in given)
        values_are_numbers = all(isinstance(value, Integral) for value in given.values())
        if given and keys_are_numbers and values_are_numbers:
            raise UsageError(
                "names has numbers on both sides, so it is not clear which are variables"
            )
        if values_are_numbers:
            return list(given.items())
        if keys_are_numbers:
            return [(thing, number) for number, thing in given.items()]
        if all(isinstance(k, Integral) != isinstance(v, Integral) for k, v in given.items()):
            return _both_ways(given)
    raise UsageError("names is an IDPool, or a mapping between names and variable numbers")


def _both_ways(given: Mapping[Any, Any]) -> list[tuple[object, Any]]:
    """The pairs of a map in both directions. PyEDA's also has each negation, which adds nothing."""
    pairs: list[tuple[object, Any]] = [
        (v, k) if isinstance(k, Integral) else (k, v) for k, v in given.items()
    ]
    literals = {literal for _, literal in pairs}
    return [(thing, x) for thing, x in pairs if x >= 0 or -x not in literals]

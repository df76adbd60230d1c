"""Choices: what the user asks for, as members against the whole formula as background."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from qxcnf.errors import InputError, UsageError
from qxcnf.formula import BACKGROUND_LABEL, Formula
from qxcnf.input.source import numbered_lines
from qxcnf.labels import Literals
from qxcnf.messages import counted, printable

CHOSEN = "--choose"
MAX_LISTED = 100  # unknown options in the warning

_PREFIX = "CONFIG_"
_UNSET = re.compile(r"#\s*(CONFIG_\w+|[A-Z][A-Z0-9_]*) is not set")
_SETTING = re.compile(
    r"""(\w+)\s*=\s*(?:([ymn])|".*"|'.*'|-?[0-9]+|0x[0-9a-f]+|)\s*(?:#.*)?""", re.IGNORECASE
)


class ChoiceFile(NamedTuple):
    blocks: list[bytes]
    source: str


def with_choices(
    formula: Formula, given: Iterable[int | str | ChoiceFile], strict: bool
) -> Formula:
    """Add a unit member for each choice, in order. A repeated choice counts once."""
    if not (items := list(given)):
        return formula
    literals = Literals(formula)
    chosen: dict[int, tuple[str, int]] = {}  # with its source and line
    for item in items:
        if not isinstance(item, ChoiceFile):
            chosen.setdefault(literals.literal(str(item), CHOSEN), (CHOSEN, 0))
            continue
        found, unknown = _read(item, literals)
        for literal, line in found:
            chosen.setdefault(literal, (item.source, line))
        if unknown:
            formula = formula.warning(item.source, min(unknown.values()), _ignored(unknown), strict)
    first, additions = len(formula.clauses), list(formula.additions)
    for position, (source, _) in enumerate(chosen.values(), first):
        if position == first or source != additions[-1][1]:
            additions.append((position, source))
    labels = dict(enumerate(map(literals.label, chosen), first))
    return replace(
        formula,
        clauses=[*formula.clauses, *((literal,) for literal in chosen)],
        highest_variable=max([formula.highest_variable, *map(abs, chosen)]),
        lines=[*formula.lines, *(line for _, line in chosen.values())],
        groups={**dict.fromkeys(range(first), BACKGROUND_LABEL), **labels},
        additions=tuple(additions),
        has_choices=True,
    )


def _read(file: ChoiceFile, literals: Literals) -> tuple[list[tuple[int, int]], dict[str, int]]:
    """The literals with their lines, and the Kconfig options that the formula does not name."""
    found: list[tuple[int, int]] = []
    unknown: dict[str, int] = {}
    for line, text in numbered_lines(file.blocks):
        if not literals.named(text):
            if setting := _UNSET.fullmatch(text) or _SETTING.fullmatch(text):
                option, value = (*setting.groups(), "n")[:2]
                spellings = option, option.removeprefix(_PREFIX), _PREFIX + option
                name = next(filter(literals.named, spellings), None)
                if value and not name:
                    unknown.setdefault(option, line)
                text = "-" * (value.lower() == "n") + name if value and name else ""
            else:
                text = re.sub(r"(^|\s+)#.*", "", text)
        try:
            found += [(literals.literal(text), line)] if text else []
        except UsageError as problem:
            raise InputError(file.source, line, str(problem)) from None
    if not (found or unknown):
        raise InputError(file.source, None, "it holds no choice")
    return found, unknown


def _ignored(unknown: Iterable[str]) -> str:
    names = list(unknown)
    more = f", and {len(names) - MAX_LISTED} more" * (len(names) > MAX_LISTED)
    listed = printable(", ".join(names[:MAX_LISTED]))
    return f"ignored {counted(len(names), 'option')} that the model does not know: {listed}{more}"

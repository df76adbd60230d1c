"""The user's patterns for the names of helper variables."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from fnmatch import translate

from qxcnf.errors import Doubt, Keyword
from qxcnf.formula.formula import Formula
from qxcnf.support.messages import quoted


def with_helpers(formula: Formula, patterns: Sequence[str], strict: bool) -> Formula:
    """The formula in which each variable whose whole name fits a pattern is a helper."""
    helpers = set(formula.naming.declared_helpers)
    doubts = []
    for pattern in patterns:
        fitting = {
            variable
            for fits in _readings(pattern)
            for variable, name in formula.naming.names.items()
            if fits(name)
        }
        helpers.update(fitting)
        if not fitting:
            doubts.append(Doubt(Keyword("helpers"), None, f"no whole name fits {quoted(pattern)}"))
    return formula.with_warnings(doubts, strict).with_naming(declared_helpers=frozenset(helpers))


def _readings(pattern: str) -> list[Callable[[str], object]]:
    """The pattern as a name, as a shell pattern, and as a regular expression if it is one."""
    readings: list[Callable[[str], object]] = [pattern.__eq__, re.compile(translate(pattern)).match]
    with suppress(re.error, OverflowError, RecursionError):
        readings.append(re.compile(pattern).fullmatch)
    return readings

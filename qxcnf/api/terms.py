"""Messages in Python's terms: a keyword where the command line has an option."""

import os
import re
import sys
import warnings
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

from qxcnf.errors import InputError, UsageError

A = ParamSpec("A")
T = TypeVar("T")
_PACKAGE = os.path.dirname(os.path.dirname(__file__)) + os.sep

# A quoted stretch is the user's own text, and stays.
_QUOTED_OR_OPTION = re.compile(
    r"(?<!\w)'[^']*'|"
    r"(?<!\S)--(assume|background|choose|choices|helpers|input-format|max-size|names|why)\b"
)


def in_python_terms(message: str) -> str:
    return _QUOTED_OR_OPTION.sub(_keyword, message)


def _keyword(found: re.Match[str]) -> str:
    return found[1].replace("-", "_") if found[1] else found[0]


def with_python_errors(function: Callable[A, T]) -> Callable[A, T]:
    @wraps(function)
    def translating(*arguments: A.args, **keywords: A.kwargs) -> T:
        try:
            return function(*arguments, **keywords)
        except UsageError as error:
            raise UsageError(in_python_terms(str(error))) from None
        except InputError as error:
            raise InputError(error.source, error.line, in_python_terms(error.problem)) from None

    return translating


def warn(message: str) -> None:
    """Warn, from the line of the caller's own code."""
    level = 1
    frame = sys._getframe()
    while frame.f_back and frame.f_code.co_filename.startswith(_PACKAGE):
        frame = frame.f_back
        level += 1
    warnings.warn(in_python_terms(message), stacklevel=level)

"""The exceptions that qxcnf raises, and the warnings that can become one."""

from typing import NamedTuple

GET_ORTOOLS = "pip install 'ortools>=9.15', or qxcnf's extra [cp-sat], brings it"


class Keyword(str):
    """A part of a message that names an option, as Python spells it. Commands make it a flag."""


class QxcnfError(Exception):
    """The base of them all. Its message is made of `parts`, which are not public."""

    def __init__(self, *parts: str) -> None:
        super().__init__("".join(map(str, parts)))
        self.parts = parts


class InputError(QxcnfError):
    """A formula or an answer cannot be read. `line` is None if no one line is at fault."""

    def __init__(self, source: str, line: int | None, problem: str, *more: str) -> None:
        super().__init__(source, ": " if line is None else f": line {line}: ", problem, *more)
        self.source = source
        self.line = line
        self.problem = "".join([problem, *more])
        self.args = (source, line, self.problem)

    def __str__(self) -> str:
        return "".join(self.parts)


class UsageError(QxcnfError, ValueError):
    """An option or an argument makes no sense."""


class SearchError(QxcnfError):
    """The search broke down: memory ran out, a solver crashed, or a self-check failed."""

    child_traceback = ""  # of a fault in a child process; not public


class Doubt(NamedTuple):
    """Something about an input that earns a warning, or under `--strict` an InputError."""

    source: str
    line: int | None
    problem: str | tuple[str, ...]  # in parts, if it names an option
    is_incomplete: bool = False  # some constraints may be missing, so no solution is known

    def error(self, opening: str = "") -> InputError:
        parts = [self.problem] if isinstance(self.problem, str) else self.problem
        return InputError(self.source, self.line, opening, *parts)

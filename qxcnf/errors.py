"""The exceptions that qxcnf raises, and the warnings that can become one."""

from typing import NamedTuple


class Doubt(NamedTuple):
    """Something about an input that earns a warning, or under `--strict` an InputError."""

    source: str
    line: int | None
    problem: str


class QxcnfError(Exception):
    """The base of them all."""


class InputError(QxcnfError):
    """A formula or an answer cannot be read. `line` is None if no one line is at fault."""

    def __init__(self, source: str, line: int | None, problem: str) -> None:
        super().__init__(source, line, problem)
        self.source = source
        self.line = line
        self.problem = problem

    def __str__(self) -> str:
        place = self.source if self.line is None else f"{self.source}: line {self.line}"
        return f"{place}: {self.problem}"


class UsageError(QxcnfError, ValueError):
    """An option or an argument makes no sense."""


class SearchError(QxcnfError):
    """The search broke down: memory ran out, a solver crashed, or a self-check failed."""

    child_traceback = ""  # of a fault in a child process; not public

"""The input files of a run, and the one rule for when an output may replace one."""

from collections.abc import Iterable
from typing import NamedTuple

from qxcnf.cli.output import Output
from qxcnf.errors import UsageError

STDIN = "<stdin>"

# The parameters whose file a result can stand in for.
FORMULA = "file"
CHOICES = "choices"


class Input(NamedTuple):
    parameter: str  # the argument or option that names it
    path: str


def name_of(path: str) -> str:
    return STDIN if path == "-" else path


def replaces_input(
    output: Output, flag: str, inputs: Iterable[Input], allowed: str | None = None
) -> bool:
    """Whether the output is the input of the `allowed` parameter. Any other input is refused."""
    replaced = [each for each in inputs if output.is_file(each.path)]
    for parameter, path in replaced:
        if parameter != allowed:
            raise UsageError(f"{flag} would replace the input {name_of(path)}: name another file")
    return bool(replaced)

"""How to search."""

from typing import NamedTuple

from qxcnf.errors import UsageError
from qxcnf.quickxplain import split_function
from qxcnf.sat.backends import AUTO, SOLVERS

MODES = ("fast", "preferred", "textbook")
MUS_MODES = (*MODES, "smallest")
SOLVER_CHOICES = (AUTO, *SOLVERS)
MAX_JOBS = 256


class Options(NamedTuple):
    mode: str = "fast"
    split: str = "half"
    solver: str = AUTO
    jobs: int = 1

    def checked(self, modes: tuple[str, ...] = MODES) -> "Options":
        split_function(self.split)
        one_of("mode", self.mode, modes)
        one_of("solver", self.solver, SOLVER_CHOICES)
        if not (isinstance(self.jobs, int) and 1 <= self.jobs <= MAX_JOBS):
            raise UsageError(f"jobs is a number from 1 to {MAX_JOBS}, not {self.jobs!r}")
        return self


def one_of(option: str, value: object, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise UsageError(f"the {option} is one of {', '.join(choices)}, not {value!r}")

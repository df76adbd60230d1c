"""The options that a search accepts."""

from enum import Enum
from typing import NamedTuple

from qxcnf.errors import Keyword, UsageError
from qxcnf.quickxplain import split_function

AUTO = "auto"
CP_SAT = "cp-sat"
# The back ends that pass tests/sat/test_solvers.py, by their PySAT names.
SOLVERS = (
    "cadical300",
    "cadical195",
    "cadical153",
    "glucose3",
    "glucose4",
    "glucose42",
    "minisat22",
)
MODES = ("fast", "preferred", "textbook")
OPTIMAL_MODES = ("smallest", "cheapest")
ALL_MODES = (*MODES, *OPTIMAL_MODES)
SOLVER_CHOICES = (AUTO, *SOLVERS, CP_SAT)
MAX_JOBS = 256


class Technique(Enum):
    """Those of mode `fast`, each of which can be switched off to measure what it gains."""

    ONE_SOLVER = "one-solver"
    KINDS = "kinds"
    PUTTING_OFF = "putting-off"
    TRIMMING = "trimming"
    COUNTING = "counting"
    SIMULATION = "simulation"
    SWEEPING = "sweeping"
    HITTING_SETS = "hitting-sets"
    ROTATION = "rotation"
    DENSE_FLIPS = "dense-flips"
    CANDIDATE_ORDER = "candidate-order"


TECHNIQUES = tuple(technique.value for technique in Technique)


class Relaxed(NamedTuple):
    """The members whose bounds are to move, and the words by which the user chose them."""

    name: str
    members: tuple[int, ...]


class Options(NamedTuple):
    mode: str = "fast"
    split: str = "half"
    solver: str = AUTO
    jobs: int = 1
    without: tuple[str, ...] = ()  # techniques that are switched off
    verify: bool = False  # each MUS or MCS is checked afresh
    settles_for_shortage: bool = False  # a search may end with a sum that it cannot show minimal
    wants_solution: bool = False  # a search for an MCS keeps its last model
    included: int | None = None  # the member that a MUS must hold
    relaxed: Relaxed | None = None

    def uses(self, technique: Technique) -> bool:
        return technique.value not in self.without

    @property
    def allows_counting(self) -> bool:
        return self.uses(Technique.COUNTING) and self.mode != "textbook"


def checked(options: Options, modes: tuple[str, ...] = MODES) -> Options:
    """The options, once each is known to be valid. Raises UsageError."""
    split_function(options.split)
    one_of("mode", options.mode, modes)
    one_of("solver", options.solver, SOLVER_CHOICES)
    if options.included is not None and options.mode != "fast":
        raise UsageError(Keyword("including"), " goes only with the default mode")
    for name in options.without:
        one_of("technique", name, TECHNIQUES)
    if not (isinstance(options.jobs, int) and 1 <= options.jobs <= MAX_JOBS):
        raise UsageError(f"jobs is a number from 1 to {MAX_JOBS}, not {options.jobs!r}")
    return options


def one_of(option: str, value: object, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise UsageError(f"the {option} is one of {', '.join(choices)}, not {value!r}")

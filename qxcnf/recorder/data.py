"""What qxcnf and the recorder tell each other. Each class travels as a plain tuple."""

from typing import Any, NamedTuple

EVENTS = "events"  # a file with a line of JSON for each event, written as it happens
RECORDING = "recording"  # a pickle, written when the script is over

# Text or a number. What cannot be shown is a number in a tuple, which only tells it from others.
Value = str | int | tuple[int]
# A site's number, and the loop variables there with their values.
Call = tuple[int, tuple[tuple[str, Value], ...]]
# The calls that led to a constraint, from the outermost.
Turn = tuple[Call, ...]


class Request(NamedTuple):
    folder: str  # for the two files
    is_module: bool
    solve: int | None  # the solve at which the script is stopped
    wants_satisfiable: bool  # the last formula is wanted even if it has a solution


class Site(NamedTuple):
    """A place in a statement, where a constraint is built or a function is called."""

    file: str
    line: int
    text: str  # of the statement
    function: str  # tells the functions of one file apart; "" at the top level
    takes_literals: bool  # its function negates or counts what it is given, as `at_most_one` does
    only_forwards: bool  # it passes its function's parameters on, and computes nothing
    is_handover: bool  # it passes on a constraint that was built elsewhere
    is_single: bool  # it writes out one constraint in a list of them
    passes_an_item: bool = False  # it calls a function with an item of some list
    own_variables: tuple[str, ...] = ()  # those of the statement's comprehensions


class Names(NamedTuple):
    """A pool, a function or a container that may number the script's variables."""

    source: str  # "pool", "function" or "container"
    entries: list[tuple[int, str, tuple[str, ...]]]  # a number, its name, and its sorted indices
    is_negated: bool  # the script puts its numbers into clauses with a minus
    is_computed: bool  # it makes its numbers, and does not take them from elsewhere
    renewed_in: Turn | None  # where it last got new numbers, if it has had others before
    site: int  # where it is defined


class Recording(NamedTuple):
    """The formula of one solve."""

    library: str  # "pysat", "cpmpy" or "ortools"
    content: dict[str, Any]  # as the library's file in this folder makes it
    turn_numbers: list[int]  # for each constraint, a place in `turns`
    solved_in: int  # the same, for the solve
    turns: list[Turn]
    sites: list[Site]
    names: list[Names]

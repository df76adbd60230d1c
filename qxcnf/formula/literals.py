"""Tables from literal to literal."""

from collections.abc import Sequence


def literal_table(variables: Sequence[int]) -> list[int]:
    """A list whose entry n is the nth of these, and whose entry -n is the opposite of that.

    Python counts a negative index from the end, so a literal of either sign indexes it directly.
    """
    return [0, *variables, *(-variable for variable in reversed(variables))]

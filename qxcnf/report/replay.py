"""The tests that plain QuickXPlain makes, which follow from the preferred MUS alone.

A block can go exactly if it holds none of that MUS.
"""

from bisect import bisect_left
from collections.abc import Sequence

from qxcnf.quickxplain import calls, split_function


def textbook_calls(size: int, mus: Sequence[int], split: str, has_background: bool) -> int:
    """The tests on `size` members, the opening one included. `mus` is in rising order."""
    # The extreme splits test up to twice for each member, so their replay is summed up in advance.
    if mus and split == "first":  # out to the last member of the MUS, and back one by one
        return 1 + has_background + min(mus[-1] + 1, size - 1) + mus[-1]
    if (
        mus and split == "last"
    ):  # back to its first member, with one more test after each that stays
        return 1 + has_background + size - max(mus[0], 1) + len(mus) - (mus[0] == 0)

    def holds_without(start: int, stop: int) -> bool:
        following = bisect_left(mus, start)
        return following == len(mus) or mus[following] >= stop

    replay = calls(size, holds_without, split_function(split), has_background)
    return 1 + sum(call.answer is not None for call in replay)

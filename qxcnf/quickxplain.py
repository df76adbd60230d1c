"""QuickXPlain (Junker 2004), in the general form that Rodler proves correct.

    QX'(C, A, B):                       C is what was last added to B
        if C is not empty and p(B): return {}
        if |A| = 1:                 return A
        A1, A2 = the first split(|A|) elements of A, the rest
        X2 = QX'(A1, A2, B + A1)
        X1 = QX'(X2, A1, B + X2)
        return X1 + X2

A + B is always the working set, all that has not been ruled out. So p(B) asks whether the
working set still has the property without the block A, and a call is just a range of positions.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice
from math import ceil
from typing import NamedTuple, TypeVar, overload

from qxcnf.errors import UsageError
from qxcnf.support.messages import quoted

T = TypeVar("T")
Split = Callable[[int], int]

_SPLITS: dict[str, Split] = {
    "half": lambda n: (n + 1) // 2,
    "first": lambda n: 1,
    "last": lambda n: n - 1,
}


class Call(NamedTuple):
    """One call of QX', whose A is the positions from `start` up to `stop`."""

    start: int
    stop: int
    depth: int
    answer: bool | None  # p(B); None if C is empty, so that no test was made

    @property
    def keeps(self) -> bool:
        """Whether the call puts its single element into the result."""
        return not self.answer and self.stop - self.start == 1


def calls(
    size: int, holds_without: Callable[[int, int], bool], split: Split, has_background: bool
) -> Iterator[Call]:
    """Run QX'(B, A, B) on `size` positions and yield each call as it is made.

    The whole set must have the property. A block that `holds_without` accepts leaves the
    working set for good.
    """
    kept = 0
    # The last number of an entry is how many were kept when it was pushed. The call's C is not
    # empty if more are kept by the time it runs, which is always so for -1.
    always = -1
    stack = [(0, size, 0, always if has_background else kept)] if size else []
    while stack:
        start, stop, depth, kept_before = stack.pop()
        answer = holds_without(start, stop) if kept > kept_before else None
        yield Call(start, stop, depth, answer)
        if answer:
            continue
        if stop - start == 1:
            kept += 1
            continue
        k = split(stop - start)
        if not (isinstance(k, int) and 1 <= k < stop - start):
            raise UsageError(f"split({stop - start}) is {k!r}, not from 1 to {stop - start - 1}")
        stack.append((start, start + k, depth + 1, kept))  # X1 = QX'(X2, A1, B + X2)
        stack.append((start + k, stop, depth + 1, always))  # X2 = QX'(A1, A2, B + A1)


def split_function(split: str | float | Split) -> Split:
    """The function from |A| to |A1| that a name or a fraction stands for."""
    if callable(split):
        return split
    if isinstance(split, str) and split in _SPLITS:
        return _SPLITS[split]
    try:
        share = float(split)
    except (TypeError, ValueError):
        share = 0
    if not 0 < share < 1:
        raise UsageError(
            f"a split is half, first, last or a fraction between 0 and 1, not {quoted(str(split))}"
        )
    # Rounding first keeps 0.1 * 30 from counting as more than 3.
    return lambda n: max(1, min(n - 1, ceil(round(share * n, 9))))


def quickxplain(
    analyzed: Iterable[T],
    predicate: Callable[[Sequence[T]], object],
    background: Iterable[T] = (),
    split: str | float | Split = "half",
) -> list[T] | None:
    """Find a minimal part of `analyzed` that, with `background`, makes `predicate` true.

    The predicate must be monotone: false of the empty set, and true of every superset of a set
    that it is true of. It gets a read-only sequence: the background, then the elements under
    test in their given order. Earlier elements are preferred.

    Returns None if the predicate is false of everything together, and [] if the background is
    enough. `split` is "half", "first", "last", a fraction, or a function from n to a number
    from 1 to n - 1. It changes the number of tests, never the result.
    """
    choose = split_function(split)
    base = list(background)
    elements = [*base, *analyzed]
    kept: list[T] = []

    def holds_without(start: int, _stop: int) -> bool:
        return bool(predicate(_Tested(elements, len(base) + start, kept)))

    size = len(elements) - len(base)
    if not holds_without(size, size):
        return None
    for call in calls(size, holds_without, choose, bool(base)):
        if call.keeps:
            kept.append(elements[len(base) + call.start])
    return kept[::-1]


class _Tested(Sequence[T]):
    """A prefix of the elements, then those kept so far: a copy would cost O(n) a test."""

    def __init__(self, elements: list[T], prefix: int, kept: list[T]) -> None:
        self._elements = elements
        self._prefix = prefix
        self._kept = kept
        self._length = prefix + len(kept)

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[T]:
        kept = self._kept[: self._length - self._prefix]
        return chain(islice(self._elements, self._prefix), reversed(kept))

    @overload
    def __getitem__(self, index: int) -> T: ...
    @overload
    def __getitem__(self, index: slice) -> list[T]: ...
    def __getitem__(self, index: int | slice) -> T | list[T]:
        if isinstance(index, slice):
            return list(self)[index]
        at = range(self._length)[index]
        return self._elements[at] if at < self._prefix else self._kept[self._length - 1 - at]

    def __eq__(self, other: object) -> bool:
        return list(self) == other

    def __add__(self, other: list[T]) -> list[T]:
        return [*self, *other]

    def __radd__(self, other: list[T]) -> list[T]:
        return [*other, *self]

    def __repr__(self) -> str:
        return repr(list(self))

"""Disjoint sets that can be joined."""

from collections.abc import Hashable, Iterable
from typing import Generic, TypeVar

T = TypeVar("T", bound=Hashable)


class UnionFind(Generic[T]):
    """An item that was never joined is a set by itself."""

    def __init__(self) -> None:
        self._parents: dict[T, T] = {}

    def root(self, item: T) -> T:
        parents = self._parents
        root = item
        while root in parents:
            root = parents[root]
        while item != root:
            following = parents[item]
            parents[item] = root
            item = following
        return root

    def join(self, items: Iterable[T]) -> None:
        """Make one set of those of the items. The first one's root stays."""
        first = None
        for root in map(self.root, items):
            if first is None:
                first = root
            elif root != first:
                self._parents[root] = first

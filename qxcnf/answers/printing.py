"""Results that print as the commands do."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar


class Printers(NamedTuple):
    """Functions that can be pickled, and that are called only if the result is printed."""

    text: Callable[[], str]
    html: Callable[[], str] | None = None


class Printable:
    """A base of frozen dataclasses. The printers are no field, so `==` and `asdict` ignore them."""

    __slots__ = ("_page", "_printers", "_text")
    _printers: Printers
    _text: str
    _page: str

    def __str__(self) -> str:
        if not hasattr(self, "_printers"):
            return repr(self)
        if not hasattr(self, "_text"):  # making it takes searches
            object.__setattr__(self, "_text", self._printers.text().rstrip("\n"))
        return self._text

    def _repr_html_(self) -> str | None:
        """What a notebook shows."""
        if not (hasattr(self, "_printers") and self._printers.html):
            return None
        if not hasattr(self, "_page"):
            object.__setattr__(self, "_page", self._printers.html())
        return self._page

    def __getstate__(self) -> dict[str, Any]:
        if hasattr(self, "_printers"):
            return {**vars(self), "_printers": self._printers}
        return vars(self)

    def __setstate__(self, state: dict[str, Any]) -> None:
        for name, value in state.items():
            object.__setattr__(self, name, value)


P = TypeVar("P", bound=Printable)


def printed_by(printers: Printers, result: P) -> P:
    object.__setattr__(result, "_printers", printers)
    return result

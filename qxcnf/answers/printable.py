"""Results that print as the commands do."""

from importlib import import_module
from typing import Any, Protocol, TypeVar


class ResultPrinter(Protocol):
    """It holds the formula of a result, and is called only if the result is printed."""

    def text(self, result: Any) -> str: ...

    def html(self, result: Any) -> str | None: ...

    def constraints(self, result: Any) -> tuple[Any, ...]: ...


class Printable:
    """A base of frozen dataclasses. The printer is no field, so `==` and `asdict` ignore it."""

    __slots__ = ("_page", "_printer", "_text")
    _printer: ResultPrinter
    _text: str
    _page: str | None

    def __str__(self) -> str:
        if not hasattr(self, "_printer"):
            return repr(self)
        if not hasattr(self, "_text"):  # making it takes searches
            object.__setattr__(self, "_text", self._printer.text(self).rstrip("\n"))
        return self._text

    def _repr_html_(self) -> str | None:
        """What a notebook shows."""
        if not hasattr(self, "_printer"):
            return None
        if not hasattr(self, "_page"):
            object.__setattr__(self, "_page", self._printer.html(self))
        return self._page

    def __getstate__(self) -> dict[str, Any]:
        """For the way back from a child process. The pickles of users are made in `storage/`."""
        return vars(self)

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "_printers" in state:  # of release 0.2.0 or earlier
            state = import_module("qxcnf.storage.former").result_state(state)
        for name, value in state.items():
            object.__setattr__(self, name, value)


P = TypeVar("P", bound=Printable)


def printed_by(printer: ResultPrinter, result: P) -> P:
    object.__setattr__(result, "_printer", printer)
    return result

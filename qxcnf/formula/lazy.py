"""The formula that a user holds, whose inequalities and expressions are encoded on demand."""

from collections.abc import Callable, Mapping
from typing import Any

from qxcnf.formula.encoding import Stop, never
from qxcnf.formula.formula import Formula


class LazyFormula(Formula):
    """It acts as its encoding, which it makes when something first needs it."""

    def __init__(self, skeleton: Formula, encode: Callable[[Formula, Stop], Formula]) -> None:
        self.skeleton = skeleton
        self._encode = encode
        self._encoded: Formula | None = None

    def encoded(self, is_stopped: Stop = never) -> Formula:
        """Raises UsageError past the limit on its size, and Stopped."""
        if self._encoded is None:
            self._encoded = self._encode(self.skeleton, is_stopped)
        return self._encoded

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name == "skeleton":
            raise AttributeError(name)
        return getattr(self.encoded(), name)

    @property
    def names(self) -> Mapping[int, str]:  # type: ignore[override]
        has_own_numbers = bool(self.skeleton.constraints.atoms)
        return self.encoded().names if has_own_numbers else self.skeleton.names

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.skeleton.warnings

    def __repr__(self) -> str:
        return repr(self.skeleton)

    def __reduce__(self) -> tuple[Any, ...]:
        return LazyFormula, (self.skeleton, self._encode)

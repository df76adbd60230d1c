"""What the readers of choices hand over."""

from dataclasses import dataclass, field
from typing import NamedTuple

from qxcnf.errors import Doubt


class Setting(NamedTuple):
    """A Kconfig option with its value."""

    option: str  # as the user spells it
    value: str  # y, m or n; or a number or a string, as it is written
    is_tristate: bool = True


class Entry(NamedTuple):
    """One thing that the user asks for: a literal, or a setting that the model has yet to read."""

    wish: int | Setting
    source: str
    line: int  # 0 on the command line


@dataclass
class ChoiceList:
    """What one file asks for, and what was passed over."""

    entries: list[Entry] = field(default_factory=list)
    unknown: dict[str, int] = field(default_factory=dict)  # names that the model lacks, by line
    doubts: list[Doubt] = field(default_factory=list)
    may_be_blank: bool = False  # in this format, choosing nothing is a configuration too

    @property
    def is_blank(self) -> bool:
        return not (self.entries or self.unknown)

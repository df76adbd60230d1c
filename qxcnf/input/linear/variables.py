"""The variables of an OPB file: their numbers, and the names that may be slips."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import count

from qxcnf.input.linear.statements import NUMBERED
from qxcnf.support.messages import quoted


class OpbVariables:
    """Numbers them as they occur. Their final numbers are known only at the end of the file."""

    def __init__(self) -> None:
        self._places: dict[str, int] = {}
        self._first_lines: list[int] = []
        self._repeated: set[str] = set()
        self._stray_words: dict[str, int] = {}  # with their lines

    def place_of(self, name: str, line: int) -> int:
        if name in self._places:
            self._repeated.add(name)
        else:
            self._places[name] = len(self._places) + 1
            self._first_lines.append(line)
        return self._places[name]

    def suspect(self, word: str, line: int) -> None:
        """Take note of a term that may be a title, unless the name occurs again."""
        self._stray_words[word] = line

    def numbers(self) -> tuple[list[int], dict[int, str]]:
        """For each variable as it occurs its number, which for `x7` is 7; and the names."""
        matches = {name: NUMBERED.fullmatch(name) for name in self._places}
        numbers = {name: int(found[1]) for name, found in matches.items() if found}
        if len(set(numbers.values())) < len(numbers):  # x7 and X7 are different variables
            numbers = {name: number for name, number in numbers.items() if name[0] == "x"}
        if len(numbers) == len(matches):
            return list(numbers.values()), {}
        taken = set(numbers.values())
        fresh = (number for number in count(1) if number not in taken)
        in_order = [numbers.get(name) or next(fresh) for name in matches]
        return in_order, dict(zip(in_order, matches, strict=True))

    def doubts(self) -> Iterator[tuple[int, str]]:
        """The first doubt of each kind, with its line."""
        for word, line in self._stray_words.items():
            if word not in self._repeated:
                problem = "has no coefficient and occurs only here, and is read as a variable"
                yield line, f"{quoted(word)} {problem}: a title needs a * in front"
                break
        yield from self._look_alikes()
        for name, line in zip(self._places, self._first_lines, strict=True):
            joined = re.split(r",|\^[0-9]+$", name)
            if len(joined) > 1 and all(part in self._places for part in filter(None, joined)):
                yield (
                    line,
                    f"{quoted(name)} is read as one variable, apart from {quoted(joined[0])}",
                )
                break

    def _look_alikes(self) -> Iterator[tuple[int, str]]:
        spellings: dict[str, str] = {}
        for name, line in zip(self._places, self._first_lines, strict=True):
            other = spellings.setdefault(folded(name), name)
            if other != name:
                yield line, f"{quoted(name)} and {quoted(other)} are read as two variables"
                return


def folded(name: str) -> str:
    """What names share that differ only in letter case, in how accents are stored, or as `x01`."""
    return re.sub(r"^x0+(?=[1-9][0-9]*$)", "x", unicodedata.normalize("NFKC", name).casefold())

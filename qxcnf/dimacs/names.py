"""Variable names, from the comments in which other tools write them."""

import re

_NAMING = re.compile(
    r"\s+(?:(?P<keyword>var(?:name)?)\s+)?(?P<variable>[0-9]{1,40})(?P<mark>[$:]?)\s+(?P<name>\S.*)",
    re.IGNORECASE,
)
_KCONFIG_TYPES = {
    "bool",
    "nonbool",
    "tristate",
    "string",
    "int",
    "hex",
    "choice_bool",
    "hidden_bool",
}
_COUNTED = r"(variable|var|clause|literal|group|constraint|gate|node|edge|second)s?\W*"

# When two comments name one variable, the surer form wins, and then the earlier comment.
_PHRASE, _WORD, _EXPLICIT = range(3)


class NameTable:
    def __init__(self) -> None:
        self._claims: list[tuple[int, int, int, str]] = []

    def read(self, comment: str, line: int) -> None:
        """Take note of a comment, given without its `c`."""
        match = _NAMING.match(comment)
        if not match:
            return
        name = match["name"].strip()
        first, *more = name.split(None, 2)
        if match["keyword"] or match["mark"] == "$":
            form = _EXPLICIT
        elif more and more[0] in _KCONFIG_TYPES:
            form, name = _WORD, first
        elif more or name[0].isdigit() or re.fullmatch(_COUNTED, name):
            form = _PHRASE
        else:
            form = _WORD
        self._claims.append((line, int(match["variable"]), form, name))

    def names(self, variables: int) -> dict[int, str]:
        """The names of variables 1 to `variables`.

        A phrase may be prose such as "3 clauses follow", so it counts only inside a table: next
        to a line that names the next or the previous variable.
        """
        variable_at = {line: variable for line, variable, _, _ in self._claims}
        names: dict[int, str] = {}
        for line, variable, form, name in sorted(self._claims, key=lambda claim: -claim[2]):
            in_table = any(variable_at.get(line + step) == variable + step for step in (-1, 1))
            if 1 <= variable <= variables and (form != _PHRASE or in_table):
                names.setdefault(variable, name)
        return names

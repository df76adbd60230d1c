"""Variable names, from the comments in which other tools write them."""

import re
from typing import NamedTuple

_NUMBER_FIRST = re.compile(
    r"\s+(?:(?P<keyword>var(?:name)?)\s+)?(?P<variable>[0-9]{1,40})"
    r"(?:(?P<mark>[$:]?)\s+(?!=\s)|\s*=(?!=)\s*)(?P<name>\S.*)",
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
_LITERAL = r"-?[1-9][0-9]{0,39}"
_OPERATOR = r"\(([^\w\s]+|and|or|not|xor|ite|let|select|distinct|bv\w+|_)\s"

# When two comments name one variable, the surer form wins, and then the earlier comment.
_PHRASE, _TERM, _NEGATED, _WORD, _EXPLICIT = range(5)


class _Claim(NamedTuple):
    line: int
    variable: int
    form: int
    name: str


class NameTable:
    def __init__(self) -> None:
        self._claims: list[_Claim] = []
        self.lines: set[int] = set()  # that turned out to name something, after `names`

    def read(self, comment: str, line: int) -> None:
        """Take note of a comment, given without its `c`."""
        if match := _NUMBER_FIRST.match(comment):
            self._claims.append(_Claim(line, int(match["variable"]), *_form_and_name(match)))
        elif comment[:1].isspace():
            for literal, name in _name_first(comment.split()):
                form, name = (_WORD, name) if literal > 0 else (_NEGATED, f"!{name}")
                self._claims.append(_Claim(line, abs(literal), form, name))

    def names(self, variables: int) -> dict[int, str]:
        """The names of variables 1 to `variables`.

        A phrase may be prose such as "3 clauses follow", so it counts only inside a table: next
        to a line that names the next or the previous variable. For a term, any variable will do.
        """
        variable_at = {claim.line: claim.variable for claim in self._claims}
        names: dict[int, str] = {}
        for line, variable, form, name in sorted(self._claims, key=lambda claim: -claim.form):
            if form == _PHRASE and all(variable_at.get(line + s) != variable + s for s in (-1, 1)):
                continue
            if form == _TERM and not (line - 1 in variable_at or line + 1 in variable_at):
                continue
            if 1 <= variable <= variables:
                names.setdefault(variable, name)
                self.lines.add(line)
        return names


def _form_and_name(match: re.Match[str]) -> tuple[int, str]:
    name = match["name"].strip()
    first, *more = name.split(None, 2)
    if match["keyword"] or match["mark"] == "$":
        return _EXPLICIT, name
    if more and more[0] in _KCONFIG_TYPES:
        return _WORD, first
    if more and name[0] == "(" and name[-1] == ")":
        return _WORD if re.match(_OPERATOR, name) else _TERM, name
    is_phrase = more or name[0].isdigit() or re.fullmatch(_COUNTED, name)
    return _PHRASE if is_phrase else _WORD, name


def _name_first(words: list[str]) -> list[tuple[int, str]]:
    """The literals that bc2cnf's `NAME <-> 1` or CBMC's `SYMBOL#1 2 TRUE -3` names."""
    if len(words) == 3 and words[1] == "<->":
        return [(int(words[2]), words[0])] if re.fullmatch(_LITERAL, words[2]) else []
    symbol, *bits = words or [""]
    if "#" not in symbol and "::" not in symbol:
        return []
    is_vector = all(re.fullmatch(f"TRUE|FALSE|{_LITERAL}", bit) for bit in bits)
    if not (is_vector and re.search(r".#[0-9]|\w::.", symbol)):
        return []
    return [
        (int(bit), f"{symbol}[{place}]" if len(bits) > 1 else symbol)
        for place, bit in enumerate(bits)
        if bit[-1].isdigit()
    ]

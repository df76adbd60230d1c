"""Variable names, from the comments in which other tools write them."""

import re
from collections.abc import Iterator
from enum import IntEnum
from typing import NamedTuple

from qxcnf.formula.labels import NEGATED_NAME
from qxcnf.input.names.dialects import NameThenNumber, SavileRow

_NUMBER_FIRST = re.compile(
    r"\s+(?:(?P<keyword>var(?:name)?)\s+)?(?P<variable>[0-9]{1,40})"
    r"(?:(?P<mark>[$:]?)\s+(?!=\s)|\s*=(?!=)\s*)(?P<name>\S.*)",
    re.IGNORECASE,
)
_WORD = re.compile(
    r"\s+var\s+(?P<first>[0-9]{1,40})/(?P<width>[0-9]{1,4})\s+(?P<name>\S.*)", re.IGNORECASE
)
_VALUED_TYPES = {"nonbool", "string", "int", "hex"}
_KCONFIG_TYPES = {"bool", "tristate", "choice_bool", "hidden_bool", *_VALUED_TYPES}
_COUNTED = re.compile(r"(variable|var|clause|literal|group|constraint|gate|node|edge|second)s?\W*")
_PARAMETER = re.compile(
    r"[kmnprv]|(n|num|max|min)?_?(seed|var|variable|clause|size|width|height|depth|bound|ratio"
    r"|version|time|timeout|step|node|edge|colou?r|hole|bit|length|degree)s?",
    re.IGNORECASE,
)
_LITERAL = r"-?[1-9][0-9]{0,39}"
_OPERATOR = r"\(([^\w\s]+|and|or|not|xor|ite|let|select|distinct|bv\w+|_)\s"
_TABLE_WORDS = 3  # sure names in a run of comments, for it to be a table in any order
_TABLE_EQUATIONS = 8  # `NAME=12` lines in a run, for it to be a table in a formula of any size
_EQUATION_SHARE = 4  # a shorter run must name one variable in this many


class _Form(IntEnum):
    """How sure it is that a comment is a name. Of two for one variable, the surer wins."""

    EQUATION = 0  # `NAME=12`, which may be a generator's parameter
    PHRASE = 1  # several words or a number, which may be prose
    TERM = 2  # in brackets
    NEGATED = 3
    WORD = 4
    EXPLICIT = 5


class _Claim(NamedTuple):
    line: int
    variable: int
    form: _Form
    name: str


class NameTable:
    """Collects the comments that may be names, and judges them once all are known."""

    def __init__(self) -> None:
        self._claims: list[_Claim] = []
        self._places: dict[int, int] = {}  # of the lines, counting only those that are not blank
        self._savile_row = SavileRow()
        self._tables = NameThenNumber()
        self.marked: set[int] = set()  # variables with a `$`, by which encoders mark their own
        self.second: list[tuple[int, str]] = []  # further names of variables, after `names`
        self.valued: set[int] = set()  # options with a type such as `int`, after `names`
        self.lines: set[int] = set()  # that turned out to name something, after `names`
        self.guessed_lines: set[int] = set()  # those of them that have no keyword such as `var`

    def is_declaration(self, comment: str, line: int) -> bool:
        """Take note of a comment that opens the clauses of a variable's domain, if it is one."""
        return self._savile_row.read(comment, line)

    def read(self, comment: str, line: int, place: int) -> None:
        """Take note of a comment, given without its `c`. `place` counts no blank lines."""
        self._places[line] = place
        if match := _NUMBER_FIRST.match(comment):
            self._claims.append(_Claim(line, int(match["variable"]), *_form_and_name(match)))
            if match["mark"] == "$":
                self.marked.add(int(match["variable"]))
        elif "/" in comment and (word := _WORD.match(comment)):
            for bit in range(int(word["width"])):
                name = f"{word['name'].strip()}[{bit}]"
                self._claims.append(_Claim(line, int(word["first"]) + bit, _Form.EXPLICIT, name))
        elif comment[:1].isspace():
            found = _name_first(comment.split())
            self._claims += [_claim(line, literal, name, form) for literal, form, name in found]
            if not found:
                self._tables.read(comment, line, place)

    def names(self, variables: int) -> dict[int, str]:
        """The names of variables 1 to `variables`."""
        claims: list[_Claim] = []
        for run in self._runs():
            claims += _believed(self._without_types(run), variables)
        claims += [_claim(*row, _Form.EXPLICIT) for row in self._savile_row.rows]
        claims += [_claim(*row, _Form.EQUATION) for row in self._tables.rows(variables, _PARAMETER)]
        names: dict[int, str] = {}
        for line, variable, form, name in sorted(claims, key=lambda claim: -claim.form):
            if not 1 <= variable <= variables:
                continue
            self.lines.add(line)
            if form != _Form.EXPLICIT:
                self.guessed_lines.add(line)
            if names.setdefault(variable, name) != name and form > _Form.PHRASE:
                self.second.append((variable, name))
        return names

    def _without_types(self, run: list[_Claim]) -> list[_Claim]:
        """The run without its Kconfig types, if it has them throughout. Else they are words."""
        rows = [claim for claim in run if not _is_count(claim)]
        types = []
        for claim in rows:
            words = claim.name.split(None, 2)
            if claim.form != _Form.PHRASE or len(words) < 2 or words[1] not in _KCONFIG_TYPES:
                return run
            types.append(words[1])
        options = [claim._replace(form=_Form.WORD, name=claim.name.split()[0]) for claim in rows]
        is_english = any(not option.name.isupper() for option in options)  # as "Signed int" is
        if is_english and set(types) <= {"string", "int", "hex"}:
            return run
        for option, kind in zip(options, types, strict=True):
            if kind in _VALUED_TYPES:
                self.valued.add(option.variable)
        return options

    def _runs(self) -> Iterator[list[_Claim]]:
        """The claims, in runs that only blank lines interrupt."""
        run: list[_Claim] = []
        for claim in self._claims:
            if run and self._places[claim.line] > self._places[run[-1].line] + 1:
                yield run
                run = []
            run.append(claim)
        yield run


def _claim(line: int, literal: int, name: str, form: _Form) -> _Claim:
    if literal > 0:
        return _Claim(line, literal, form, name)
    return _Claim(line, -literal, _Form.NEGATED, NEGATED_NAME + name)


def _believed(run: list[_Claim], variables: int) -> Iterator[_Claim]:
    """The claims of a run that are names. The doubtful forms count only inside a table."""
    variable_at = {
        at: claim.variable for at, claim in enumerate(run) if claim.form != _Form.EQUATION
    }
    words = sum(claim.form >= _Form.WORD for claim in run)
    for at, claim in enumerate(run):
        if claim.form == _Form.TERM:
            is_name = len(variable_at) > 1
        elif claim.form == _Form.PHRASE:
            is_name = _is_in_table(claim, at, variable_at, words)
        else:
            is_name = claim.form != _Form.EQUATION
        if is_name:
            yield claim
    equations = [claim for claim in run if claim.form == _Form.EQUATION]
    if _are_names(equations, variables):
        yield from equations


def _is_count(claim: _Claim) -> bool:
    """Whether it is prose such as "12 variables"."""
    return claim.form == _Form.PHRASE and bool(_COUNTED.fullmatch(claim.name.split(None, 1)[0]))


def _is_in_table(phrase: _Claim, at: int, variable_at: dict[int, int], words: int) -> bool:
    """Whether a phrase is a name, rather than prose such as "3 clauses follow"."""
    if any(variable_at.get(at + step) == phrase.variable + step for step in (-1, 1)):
        return True
    first, *more = phrase.name.split(None, 1)
    if first == "0" or _COUNTED.fullmatch(first) or (more and re.fullmatch(_LITERAL, first)):
        return False
    return words >= (_TABLE_WORDS if more else 1)


def _are_names(equations: list[_Claim], variables: int) -> bool:
    """Whether `NAME=12` lines are a table of names, rather than parameters such as `seed=1`."""
    numbers = {claim.variable for claim in equations}
    if not numbers or len(numbers) < len(equations) or max(numbers) > variables:
        return False
    parameters = sum(bool(_PARAMETER.fullmatch(claim.name)) for claim in equations)
    if 2 * parameters > len(equations):
        return False
    return len(equations) >= _TABLE_EQUATIONS or _EQUATION_SHARE * len(equations) >= variables


def _form_and_name(match: re.Match[str]) -> tuple[_Form, str]:
    name = match["name"].strip()
    more = name.split(None, 2)[1:]
    if match["keyword"] or match["mark"] == "$":
        return _Form.EXPLICIT, name
    if more and name[0] == "(" and name[-1] == ")":
        return (_Form.WORD if re.match(_OPERATOR, name) else _Form.TERM), name
    is_number = name[0].isdigit() and not re.search(r"[^\W0-9]", name)
    if more or is_number or _COUNTED.fullmatch(name):
        return _Form.PHRASE, name
    return _Form.WORD, name


def _name_first(words: list[str]) -> list[tuple[int, _Form, str]]:
    """The literals that a comment names with the number last, each with its form and name."""
    if len(words) == 3 and re.fullmatch(_LITERAL, words[2]):
        if words[1] == "<->":  # bc2cnf
            return [(int(words[2]), _Form.WORD, words[0])]
        if words[0].lower() == "var":  # undertaker
            return [(int(words[2]), _Form.WORD, words[1])]
    if len(words) > 2 and words[1] == "-->":
        return _bits_after_arrow(words[0], " ".join(words[2:]))
    if len(words) == 1:  # gophersat
        name, _, number = words[0].rpartition("=")
        if name and not number.startswith("-") and re.fullmatch(_LITERAL, number):
            return [(int(number), _Form.EQUATION, name)]
    return _bits_of_symbol(words)


def _bits_after_arrow(name: str, value: str) -> list[tuple[int, _Form, str]]:
    """The literals that Yices's `name --> -5` or `name --> [3 ff 4]` names, from the lowest bit."""
    if re.fullmatch(_LITERAL, value):
        return [(int(value), _Form.WORD, name)]
    bits = value[1:-1].split() if value[0] + value[-1] == "[]" else []
    return [
        (int(bit), _Form.WORD, f"{name}[{place}]")
        for place, bit in enumerate(bits)
        if re.fullmatch(_LITERAL, bit)
    ]


def _bits_of_symbol(words: list[str]) -> list[tuple[int, _Form, str]]:
    """The literals that CBMC's `SYMBOL#1 2 TRUE -3` names."""
    symbol, *bits = words or [""]
    if "#" not in symbol and "::" not in symbol:
        return []
    is_vector = all(re.fullmatch(f"(?i)TRUE|FALSE|{_LITERAL}", bit) for bit in bits)
    if not (is_vector and re.search(r".#[0-9]|\w::.", symbol)):
        return []
    return [
        (int(bit), _Form.WORD, f"{symbol}[{place}]" if len(bits) > 1 else symbol)
        for place, bit in enumerate(bits)
        if bit[-1].isdigit()
    ]

"""How variables and literals are spelled, and which literal a user means by a spelling.

Every spelling that is printed can be read back.
"""

import json
import re
from collections import Counter
from collections.abc import Iterable
from functools import cached_property

from qxcnf.errors import UsageError
from qxcnf.formula.formula import MAX_DIGITS, Formula
from qxcnf.support.messages import counted, printable, quoted

NEGATED_NAME = "!"  # opens the name of a variable whose negation the input names

_DIGITS = rf"[0-9]{{1,{MAX_DIGITS}}}"
_NUMBER = re.compile(rf"[-+]?{_DIGITS}")
_ENDS_IN_NUMBER = re.compile(rf"[#x]({_DIGITS})\Z")
_HELPER_NAME = re.compile(r"_X[0-9]+(_m)?")  # LVAT's
_MADE_UP_NAME = re.compile(r"[a-z]+![0-9]+|BV[0-9]+|&[0-9]+")  # Z3's, CPMpy's and TouIST's
_MAX_STRAY_NAMES = 5
_MAX_COMPARED_NAMES = 200  # when near names are suggested
_MAX_COMPARED_LENGTH = 80


def is_helper(formula: Formula, variable: int) -> bool:
    """Whether the variable is the encoder's own, in a formula that names the others."""
    if variable in formula.naming.declared_helpers:
        return True
    if variable in formula.naming.values or variable in formula.naming.integers:
        return False
    if variable > formula.variables:
        return True
    if variable not in formula.naming.names:
        return has_table_of_names(formula)
    name = formula.naming.names[variable]
    if name == str(variable) or variable in formula.naming.marked_helpers:
        return True
    return name.startswith("_X") and bool(_HELPER_NAME.fullmatch(name))


def is_hidden_in_reasons(formula: Formula, variable: int) -> bool:
    """Whether it is a helper, or has a name that an encoder makes up. `forced` lists the latter."""
    if variable in formula.naming.booleans:
        return variable in formula.naming.declared_helpers
    return is_helper(formula, variable) or bool(
        _MADE_UP_NAME.fullmatch(formula.naming.names.get(variable, ""))
    )


def has_table_of_names(formula: Formula) -> bool:
    """Whether the names are more than a few stray comments, such as `c 3 queens`."""
    names = formula.naming.names
    starts_a_table = 1 in names and 2 in names
    return starts_a_table or len(names) > _MAX_STRAY_NAMES or 2 * len(names) > formula.variables


class Labels:
    """The spellings of one formula's literals."""

    def __init__(self, formula: Formula) -> None:
        self._names = formula.naming.names
        self._integers = formula.naming.integers
        self._second_names = formula.naming.second_names
        self.highest = formula.variables
        self.highest_used = min(formula.content.highest_variable, formula.variables)
        self._variables = formula.variables_by_name

    def label(self, literal: int) -> str:
        """The spelling for programs: `NAME`, `NAME#12` or `12`, after a `-` if it is negative."""
        variable = abs(literal)
        if variable not in self._names:
            return str(literal)
        name = self._names[variable]
        if not self._is_unmistakable(name):
            name = self._with_number(name, variable)
        return name if literal > 0 else f"-{name}"

    def shown(self, variable: int) -> str:
        """The spelling for people, in which a variable without a name is `x12`."""
        if variable in self._integers:
            return printable(self._integers[variable].name)
        if not self._is_unnamed(variable):
            return printable(self.label(variable))
        name = f"x{variable}"
        if name in self._variables:
            return self._with_number(name, variable)
        return name

    def with_name(self, name: str) -> list[int]:
        """Every literal that has exactly this name."""
        return self._variables.get(name) or self._aliases.get(name, [])

    def values_of(self, option: str) -> dict[str, int]:
        """The variables with names such as `HZ=1000`, by what follows `HZ=`."""
        return self._values.get(option, {})

    @cached_property
    def _values(self) -> dict[str, dict[str, int]]:
        values: dict[str, dict[str, int]] = {}
        for variable, name in self._names.items():
            option, sign, value = name.partition("=")
            if sign:
                values.setdefault(option, {}).setdefault(value, variable)
        return values

    def candidates(self, text: str) -> list[int]:
        """Every literal that this text can stand for, by the first rule that gives any."""
        if _NUMBER.fullmatch(text) and 1 <= abs(int(text)) <= self.highest:
            return [] if abs(int(text)) in self._integers else [int(text)]
        found = list(self.with_name(text))
        if text.startswith("-"):
            found += [-literal for literal in self.with_name(text[1:])]
        return found or self._by_final_number(text) or self._in_quotes(text)

    def literal(self, text: str) -> int:
        """The one literal that a name, a number or a label stands for. Raises UsageError."""
        return self._only(self.candidates(text), text)

    def only_with_name(self, name: str) -> int:
        """The one literal that has exactly this name. Raises UsageError."""
        return self._only(self.with_name(name), name)

    def _only(self, found: list[int], text: str) -> int:
        if len(found) == 1:
            return found[0]
        if found:
            numbers = " or ".join(map(str, sorted(found, key=abs)))
            raise UsageError(f"the name {quoted(text)} is ambiguous; give {numbers}")
        if any(each.name == text.removeprefix("-") for each in self._integers.values()):
            raise UsageError(f"{quoted(text)} is an integer: give it a value, as in NAME=3")
        if _NUMBER.fullmatch(text):
            total = counted(self.highest, "variable")
            raise UsageError(f"there is no variable {text.lstrip('+-')}: the formula has {total}")
        name = text.removeprefix("-").strip('"')
        hint = nearest(name, self._variables) if self._variables else "; the file names none"
        raise UsageError(f"no variable is named {quoted(name)}{hint}")

    def doubt(self, text: str) -> str | None:
        """A warning, if the text is the number of one variable and the name of another."""
        if not (_NUMBER.fullmatch(text) and 1 <= abs(int(text)) <= self.highest):
            return None
        variable = abs(int(text))
        name = text.lstrip("+-")
        others = [other for other in self._variables.get(name, ()) if other != variable]
        if not others:
            return None
        spelling = self.label(others[0] if int(text) > 0 else -others[0])
        return f"{name} is read as variable {variable}; for the one named {name}, write {spelling}"

    @cached_property
    def _aliases(self) -> dict[str, list[int]]:
        """Second names, names as they are printed, and names of negations without their mark."""
        aliases: dict[str, list[int]] = {}
        second_names = dict.fromkeys(self._second_names)
        for variable, name in second_names:
            aliases.setdefault(name, []).append(variable)
        for variable, name in [*self._names.items(), *second_names]:
            if not name.isprintable():
                aliases.setdefault(printable(name), []).append(variable)
            if name.startswith(NEGATED_NAME):
                aliases.setdefault(name[1:], []).append(-variable)
        return aliases

    def _is_unnamed(self, variable: int) -> bool:
        return self._names.get(variable, str(variable)) == str(variable)

    def _is_unmistakable(self, name: str) -> bool:
        if name.startswith("-") or name.isdigit() or _NUMBER.fullmatch(name):
            return False
        return len(self._variables[name]) == 1 and f"-{name}" not in self._variables

    def _with_number(self, name: str, variable: int) -> str:
        name = f"{name}#{variable}"
        # CBMC's names end in such a number themselves.
        while any(taken in self._variables for taken in (name, f"-{name}", name.removeprefix("-"))):
            name = f"{name}#{variable}"
        return name

    def _by_final_number(self, text: str) -> list[int]:
        """The literal of `NAME#12` or `x12`, if the rest of the text agrees with the number."""
        ending = _ENDS_IN_NUMBER.search(text)
        if not ending or not 1 <= int(ending[1]) <= self.highest:
            return []
        variable = int(ending[1])
        if variable in self._integers:
            return []
        name = self._names.get(variable, "")
        spellings = (self.label(variable), self.shown(variable), f"{name}#{variable}")
        if text in spellings:
            return [variable]
        if text.startswith("-") and text[1:] in spellings:
            return [-variable]
        return []

    def _in_quotes(self, text: str) -> list[int]:
        """The literals of `"a b"`, `"-a b"` or `-"a b"`."""
        body = text.removeprefix("-")
        if len(body) < 3 or body[0] != '"' or body[-1] != '"':
            return []
        try:
            inner = json.loads(body)
        except ValueError:
            inner = body[1:-1]
        found = self.with_name(inner)
        if not found and not inner.startswith('"'):
            found = self.candidates(inner)
        return found if body == text else [-literal for literal in found]


def one_word(label: str) -> str:
    """A label, in JSON's double quotes if it would not read as one word."""
    label = printable(label)
    if " " in label or label.startswith('"'):
        return json.dumps(label, ensure_ascii=False)
    return label


def nearest(wanted: str, names: Iterable[str]) -> str:
    """The end of a message that suggests similar names, or "" if there are none."""
    from difflib import get_close_matches

    wanted = wanted.casefold()[:_MAX_COMPARED_LENGTH]
    spellings = {name.casefold()[:_MAX_COMPARED_LENGTH]: name for name in names}
    close = get_close_matches(wanted, _most_alike(wanted, list(spellings)), n=3, cutoff=0.5)
    containing = sorted((name for name in spellings if wanted in name), key=len)
    best = dict.fromkeys(close + containing[:2])
    if not best:
        return ""
    return f"; nearest: {', '.join(quoted(spellings[name]) for name in best)}"


def _most_alike(wanted: str, names: list[str]) -> list[str]:
    """The names that share most runs of three letters with it: difflib is too slow for all."""
    if len(names) <= _MAX_COMPARED_NAMES:
        return names
    shared: Counter[str] = Counter()
    for run in dict.fromkeys(wanted[at : at + 3] for at in range(max(1, len(wanted) - 2))):
        shared.update([name for name in names if run in name])
    return [name for name, _ in shared.most_common(_MAX_COMPARED_NAMES)]

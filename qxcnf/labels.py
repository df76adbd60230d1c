"""The literal that a user means by a name or a number."""

import re
from collections.abc import Iterable

from qxcnf.errors import UsageError
from qxcnf.formula import MAX_DIGITS, Formula
from qxcnf.messages import counted, quoted


class Literals:
    def __init__(self, formula: Formula) -> None:
        self._formula = formula
        self._variables: dict[str, list[int]] = {}
        for variable, name in formula.names.items():
            self._variables.setdefault(name, []).append(variable)

    def named(self, text: str) -> list[int]:
        """Every literal that goes by this name; a leading - means false."""
        negated = self._variables.get(text[1:], ()) if text[:1] == "-" else ()
        return [*self._variables.get(text, ()), *(-variable for variable in negated)]

    def literal(self, text: str, option: str = "") -> int:
        """Raises UsageError, whose message starts with the `option` if there is one."""
        opening, variables = f"{option}: " * bool(option), self._formula.variables
        if re.fullmatch(rf"[-+]?[0-9]{{1,{MAX_DIGITS}}}", text):
            if not 1 <= abs(int(text)) <= variables:
                problem = f"{option} {text}: the formula has {counted(variables, 'variable')}"
                raise UsageError(problem.lstrip())
            return int(text)
        matches = self.named(text)
        if len(matches) == 1:
            return matches[0]
        if matches:
            numbers = " or ".join(map(str, sorted(matches, key=abs)))
            raise UsageError(f"{opening}the name {quoted(text)} is ambiguous; give {numbers}")
        name = text.removeprefix("-")
        hint = nearest(name, self._variables) if self._variables else "; the file names none"
        raise UsageError(f"{opening}no variable is named {quoted(name)}{hint}")

    def label(self, literal: int) -> str:
        """`NAME` or `-NAME`, and different for every literal."""
        variable = abs(literal)
        name = self._formula.names.get(variable, str(variable))
        is_plain = self._variables.get(name) == [variable] and name[0] != "-" and not name.isdigit()
        if variable in self._formula.names and not is_plain:
            name = f"{name}#{variable}"
        return "-" * (literal < 0) + name


def nearest(wanted: str, names: Iterable[str]) -> str:
    from difflib import get_close_matches

    spellings = {name.casefold(): name for name in names}
    close = get_close_matches(wanted.casefold(), spellings, n=3, cutoff=0.5)
    inside = [name for name in spellings if wanted.casefold() in name]
    best = list(dict.fromkeys(close + sorted(inside, key=len)[:2]))
    return f"; nearest: {', '.join(quoted(spellings[name]) for name in best)}" if best else ""

"""OPB and WBO, the formats of the pseudo-Boolean competitions."""

import re
from array import array
from dataclasses import replace
from itertools import count
from typing import TYPE_CHECKING

from qxcnf.errors import Doubt, InputError
from qxcnf.input.dimacs import tokens
from qxcnf.input.dimacs.comments import Comments
from qxcnf.input.dimacs.tokens import Malformed
from qxcnf.input.linear.encoding import with_linear
from qxcnf.input.linear.statements import NUMBERED, read_statement
from qxcnf.input.source import lines_of, numbered_lines
from qxcnf.model.constraints import Constraints, Label, highest_variable
from qxcnf.model.formula import Formula
from qxcnf.model.linear import Linear
from qxcnf.support.messages import counted

if TYPE_CHECKING:
    from qxcnf.model.constraints import Weight

_HEADER = re.compile(r"(?i)\s*#variable\s*=\s*([0-9]{1,18})\s+#constraint\s*=\s*([0-9]{1,18})")
_KEYWORD = re.compile(r"(?i)\s*(min|max|soft)\s*:(.*)", re.DOTALL)
_ANSWER_FIELD = re.compile(r" [a-z][a-z ]*: ")


def read_opb(blocks: list[bytes], source: str, strict: bool) -> Formula:
    reader = _Reader(source, blocks)
    try:
        reader.read(blocks)
    except Malformed as problem:
        raise InputError(source, reader.line, str(problem)) from None
    return reader.formula().with_warnings(reader.doubts, strict)


class _Reader:
    def __init__(self, source: str, blocks: list[bytes]) -> None:
        self._source = source
        self._has_semicolons = any(";" in t for _, t in numbered_lines(blocks) if t[0] != "*")
        self._comments = Comments("*", 0)
        self._variables: dict[str, int] = {}  # numbered as they occur, until all are known
        self._linear: list[Linear] = []
        self._lines = array("q")
        self._labels: dict[int, Label] = {}
        self._costs: dict[int, Weight] = {}
        self._header: tuple[int, int, int] | None = None  # its line, variables and constraints
        self._top: tuple[int, Weight | None] | None = None  # WBO's `soft:` line, and its cost
        self._is_in_summary = False  # of a saved answer, whose comments head no constraint
        self.doubts: list[Doubt] = []
        self.line = 0  # at which the statement or comment being read begins

    def read(self, blocks: list[bytes]) -> None:
        unended: list[str] = []
        for line, text in enumerate((t.strip() for block in blocks for t in lines_of(block)), 1):
            if not text:
                self._comments.blank_lines += 1
            while text:
                if text[0] == "*":
                    begun, self.line = self.line, line
                    self._read_comment(text[1:], is_alone=line != begun)
                    self.line = begun
                    break
                if not unended:
                    self.line = line
                part, semicolon, text = text.partition(";")
                text = text.lstrip()
                unended.append(part)
                if semicolon or not self._has_semicolons:
                    self._read_statement(" ".join(unended))
                    unended = []
        if unended:
            raise Malformed("the file ends inside this constraint: it is cut off, or lacks a ;")

    def _read_comment(self, comment: str, is_alone: bool) -> None:
        if not (self._header or self._linear) and (header := _HEADER.match(comment)):
            self._header = (self.line, int(header[1]), int(header[2]))
            return
        self._is_in_summary = comment == " schema: 1" or (
            self._is_in_summary and bool(_ANSWER_FIELD.match(comment))
        )
        if not self._is_in_summary:
            self._comments.read(comment, self.line, len(self._linear), is_alone)

    def _read_statement(self, text: str) -> None:
        keyword = _KEYWORD.match(text)
        if keyword and not re.search("[<>=≤≥]", text):  # with a relation, the word is a label
            self._read_keyword(keyword[1].lower(), keyword[2].strip())
        elif text.strip():
            linear, label, cost = read_statement(text, self._variable_for)
            position = len(self._linear)
            self._comments.begin_clause(self.line, position)
            self._linear.append(linear)
            self._lines.append(self.line)
            if (group := label or self._comments.marker) is not None:
                self._labels[position] = group
            if cost is not None:
                self._costs[position] = cost

    def _read_keyword(self, keyword: str, rest: str) -> None:
        if keyword == "soft":
            self._top = (self.line, tokens.weight(rest, "the top cost") if rest else None)
        else:
            self._warn(self.line, "ignored the objective, which changes no constraint")

    def _variable_for(self, name: str) -> int:
        return self._variables.setdefault(name, len(self._variables) + 1)

    def _warn(self, line: int, problem: str) -> None:
        self.doubts.append(Doubt(self._source, line, problem))

    def formula(self) -> Formula:
        """Constraints that are clauses become those, and the others are encoded."""
        declared = self._header[1] if self._header else 0
        numbers, names = self._numbers()
        literal_for = [0, *numbers, *(-number for number in reversed(numbers))].__getitem__
        clauses = []
        linear = {}
        for position, each in enumerate(self._linear):
            each = each.renamed(literal_for)
            clause = each.as_clause()
            clauses.append(clause or each.literals)
            if not clause:
                linear[position] = each
        highest = highest_variable(clauses)
        self._compare_counts(highest)
        naming = self._comments.naming(max(highest, declared), declared)
        formula = Formula(
            Constraints(clauses, highest, self._labels, self._costs, is_opb=True),
            replace(naming, names={**names, **naming.names}),
            self._comments.provenance(self._lines, self._source),
        )
        if self._top or self._costs:
            formula = formula.in_background(
                at for at in range(len(clauses)) if at not in self._costs
            )
        return with_linear(formula, linear)

    def _numbers(self) -> tuple[list[int], dict[int, str]]:
        """For each variable as it occurs its number, which for `x7` is 7; and the names."""
        matches = {name: NUMBERED.fullmatch(name) for name in self._variables}
        numbers = {name: int(found[1]) for name, found in matches.items() if found}
        if len(set(numbers.values())) < len(numbers):  # x7 and X7 are different variables
            numbers = {name: number for name, number in numbers.items() if name[0] == "x"}
        if len(numbers) == len(matches):
            return list(numbers.values()), {}
        taken = set(numbers.values())
        fresh = (number for number in count(1) if number not in taken)
        in_order = [numbers.get(name) or next(fresh) for name in matches]
        return in_order, dict(zip(in_order, matches, strict=True))

    def _compare_counts(self, highest: int) -> None:
        if self._top and self._top[1] is not None and self._top[1] <= sum(self._costs.values()):
            self._warn(self._top[0], "ignored the top cost: a repair may cost that much, or more")
        if not self._header:
            return
        line, variables, constraints = self._header
        found = len(self._linear)
        says = f"the header says {counted(constraints, 'constraint')}, but there are {found}"
        if found < constraints:
            self._warn(line, f"{says}: is the file cut off?")
        elif found > constraints:
            self._warn(line, says)
        elif variables < highest:
            says = f"the header says {counted(variables, 'variable')}"
            self._warn(line, f"{says}, but variable {highest} occurs")

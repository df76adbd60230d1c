"""OPB and WBO, the formats of the pseudo-Boolean competitions."""

import re
from array import array
from dataclasses import replace
from typing import TYPE_CHECKING

from qxcnf.errors import Doubt, InputError
from qxcnf.formula.constraints import Label, highest_variable, literal_table, simplest
from qxcnf.formula.content import Content
from qxcnf.formula.formula import Formula
from qxcnf.formula.linear import Linear, Objective, StatedBound
from qxcnf.input.dimacs import tokens
from qxcnf.input.dimacs.comments import Comments
from qxcnf.input.dimacs.tokens import Malformed
from qxcnf.input.linear.statements import Statement, read_objective, read_statement
from qxcnf.input.linear.variables import OpbVariables
from qxcnf.input.selectors import without_selectors
from qxcnf.input.source import lines_of, numbered_lines, unended_line
from qxcnf.support.messages import counted, quoted

if TYPE_CHECKING:
    from qxcnf.formula.content import Weight

_HEADER = re.compile(r"(?i)\s*#variable\s*=\s*([0-9]{1,18})\s+#constraint\s*=\s*([0-9]{1,18})")
_KEYWORD = re.compile(
    r"(?i)\s*(m(?:in|ax)(?:imi[sz]e)?|soft|preserved)\s*:(.*)",
    re.DOTALL,
)
_RELATION = re.compile("[<>=≤≥]")
_UP_TO_SEMICOLON = re.compile(r'((?:[^";]+|"[^"]*"|")*)(;?)\s*')
_NAME_COMMENT = re.compile(r"^ x(?=[1-9][0-9]* \S+$)")  # CPMpy's `* x1 rush`
_ANSWER_FIELD = re.compile(r" [a-z][a-z ]*: ")


def read_opb(blocks: list[bytes], source: str, strict: bool) -> Formula:
    reader = _Reader(source, blocks)
    try:
        reader.read(blocks)
        return reader.formula().with_warnings(reader.doubts, strict)
    except Malformed as problem:
        raise InputError(source, reader.line, str(problem)) from None


class _Reader:
    def __init__(self, source: str, blocks: list[bytes]) -> None:
        self._source = source
        self._has_semicolons = any(";" in t for _, t in numbered_lines(blocks) if t[0] != "*")
        self._comments = Comments("*", 0)
        self._variables = OpbVariables()
        self._statements = 0
        self._implications: dict[int, str] = {}
        self._strict_bounds: dict[int, StatedBound] = {}
        self._translated: list[int] = []
        self._linear: list[Linear] = []
        self._lines = array("q")
        self._labels: dict[int, Label] = {}
        self._costs: dict[int, Weight] = {}
        self._header: tuple[int, int, int] | None = None  # its line, variables and constraints
        self._is_wbo = False
        self._top_cost: Weight | None = None
        self._objective: tuple[int, str, str] | None = None  # its line, sense and terms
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
                found = _UP_TO_SEMICOLON.match(text)
                assert found
                part, semicolon = found.groups()
                text = text[found.end() :]
                unended.append(part)
                if semicolon or not self._has_semicolons:
                    self._read_statement(unended)
                    unended = []
        if unended or self._may_be_cut(blocks):
            raise Malformed("the file ends inside this constraint: it is cut off, or lacks a ;")
        if not (self._header or self._linear):
            self.line = 1
            raise Malformed("the input is empty: no header and no constraint")

    def _may_be_cut(self, blocks: list[bytes]) -> bool:
        """Without semicolons, only a line end shows that the last bound has all its digits."""
        if self._has_semicolons or not (self._header and self._lines):
            return False
        return self._lines[-1] == unended_line(blocks)

    def _read_objective(self) -> Objective | None:
        """It comes last, so that the constraints alone decide how their variables are numbered."""
        if self._objective is None:
            return None
        self.line, sense, text = self._objective
        return Objective(sense, tuple(read_objective(text, self._variable_for)))

    def _read_comment(self, comment: str, is_alone: bool) -> None:
        if not (self._header or self._linear) and (header := _HEADER.match(comment)):
            self._header = (self.line, int(header[1]), int(header[2]))
            return
        self._is_in_summary = comment == " schema: 1" or (
            self._is_in_summary and bool(_ANSWER_FIELD.match(comment))
        )
        if not self._is_in_summary:
            comment = _NAME_COMMENT.sub(" ", comment)
            self._comments.read(comment, self.line, len(self._linear), is_alone)

    def _read_statement(self, lines: list[str]) -> None:
        text = " ".join(lines)
        keyword = _KEYWORD.match(text)
        if keyword and not _RELATION.search(re.sub('"[^"]*"', "", text)):
            self._read_keyword(keyword[1].lower(), keyword[2].strip())
            return
        if keyword and not _RELATION.search(lines[0]):
            problem = f"this '{keyword[1]}:' line runs on into a constraint: it lacks its ;"
            raise Malformed(problem)
        if keyword and not self._statements:
            problem = "is read as the label of a constraint: an objective needs its own ;"
            self._warn(self.line, f"'{keyword[1]}:' {problem}")
        if not text.strip():
            return
        statement = read_statement(text, self._variable_for)
        first_word = lines[0].strip()
        if statement.stray_word == first_word:
            problem = "stands alone, with no coefficient: a title needs a * in front"
            raise Malformed(f"{quoted(first_word)} {problem}")
        if statement.stray_word or first_word.isidentifier():
            self._variables.suspect(statement.stray_word or first_word, self.line)
        self._add(statement)

    def _add(self, statement: Statement) -> None:
        first = len(self._linear)
        self._statements += 1
        self._comments.begin_clause(self.line, first)
        self._linear += statement.inequalities
        positions = range(first, len(self._linear))
        self._lines.extend([self.line] * len(positions))
        group = statement.label or self._comments.marker
        if group is None and len(positions) > 1:
            group = statement.implication
        if group is not None:
            self._labels.update(dict.fromkeys(positions, group))
        if statement.cost is not None:
            self._costs.update(dict.fromkeys(positions, 0))
            self._costs[first] = statement.cost
        if statement.strict_bound:
            self._strict_bounds[first] = statement.strict_bound
        if statement.implication:
            self._implications[first] = statement.implication
            self._translated += positions

    def _read_keyword(self, keyword: str, rest: str) -> None:
        if keyword == "soft":
            self._is_wbo = True
            self._top_cost = tokens.weight(rest, "the top cost") if rest else None
            if self._top_cost is not None and self._top_cost <= 0:
                raise Malformed("the top cost must be above 0, since a solution must cost less")
        elif keyword != "preserved":  # VeriPB's, which says nothing about the constraints
            if self._objective:
                raise Malformed(f"a second objective (the first is on line {self._objective[0]})")
            self._objective = (self.line, keyword[:3], rest)
            self._warn(self.line, "ignored the objective, which changes no constraint")

    def _variable_for(self, name: str) -> int:
        return self._variables.place_of(name, self.line)

    def _warn(self, line: int, problem: str) -> None:
        self.doubts.append(Doubt(self._source, line, problem))

    def formula(self) -> Formula:
        """Inequalities that are clauses become those."""
        declared = self._header[1] if self._header else 0
        objective = self._read_objective()
        numbers, names = self._variables.numbers()
        for line, problem in self._variables.doubts():
            self._warn(line, problem)
        literal_for = literal_table(numbers).__getitem__
        constraints = [simplest(each.renamed(literal_for)) for each in self._linear]
        highest = highest_variable(constraints)
        self._compare_counts(highest)
        if objective:
            terms = ((number, tuple(map(literal_for, own))) for number, own in objective.terms)
            objective = objective._replace(terms=tuple(terms))
            declared = max([declared, *numbers])
        naming = self._comments.naming(max(highest, declared), declared)
        arbitrary = (number for number, name in names.items() if name.lower() != f"x{number}")
        formula = Formula(
            Content(
                constraints,
                highest,
                self._labels,
                self._costs,
                is_opb=True,
                top_cost=self._top_cost,
                objective=objective,
            ),
            replace(naming, names={**names, **naming.names}, arbitrary=frozenset(arbitrary)),
            self._comments.provenance(self._lines, self._source),
        ).with_provenance(
            texts=self._implications,
            stated_bounds=self._strict_bounds,
            translated=self._translated,
        )
        if self._is_wbo or self._costs:
            formula = formula.in_background(
                at for at in range(len(constraints)) if at not in self._costs
            )
        if self._comments.selectors:
            formula = without_selectors(formula, self._comments.selectors)
        return formula

    def _compare_counts(self, highest: int) -> None:
        if not self._header:
            return
        line, variables, constraints = self._header
        found = self._statements
        says = f"the header says {counted(constraints, 'constraint')}, but there are {found}"
        if found < constraints:
            problem = f"{says}: is the file cut off?"
            self.doubts.append(Doubt(self._source, line, problem, is_incomplete=True))
        elif found > constraints:
            self._warn(line, says)
        elif variables < highest:
            says = f"the header says {counted(variables, 'variable')}"
            self._warn(line, f"{says}, but variable {highest} occurs")

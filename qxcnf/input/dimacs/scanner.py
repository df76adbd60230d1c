"""One pass over the lines of a file: its header, clauses, markers and names."""

from array import array
from collections.abc import Sequence
from itertools import compress, pairwise, repeat
from typing import TYPE_CHECKING, NamedTuple

from qxcnf.errors import InputError
from qxcnf.formula.constraints import BACKGROUND_LABEL, Clause, Label
from qxcnf.formula.linear import Linear
from qxcnf.formula.packed import PackedClauses
from qxcnf.input.dimacs import tokens
from qxcnf.input.dimacs.comments import Comments
from qxcnf.input.dimacs.tokens import Header, Malformed, inequality, is_inequality
from qxcnf.input.source import lines_of
from qxcnf.support.messages import quoted

if TYPE_CHECKING:
    from qxcnf.formula.content import Weight


class Span(NamedTuple):
    """A clause that was put together word by word."""

    first_line: int
    last_line: int
    empty: bool
    ended_by: str  # "0", "prefix" (the next {g} or h), "line" or "file"


class Layout(NamedTuple):
    """The first line of each doubtful kind, or 0."""

    unended: int  # ends inside a clause
    shared: int  # holds more than one clause
    inner_empty: int  # has an empty clause beside another
    broken: int  # begins a clause that has no 0 before the next {g} or h
    cut_off: int  # begins a clause that the file ends in

    @classmethod
    def of(cls, spans: Sequence[Span]) -> "Layout":
        meetings = [(a, b) for a, b in pairwise(spans) if a.last_line == b.first_line]
        unended = (s for s in spans if s.first_line != s.last_line or s.ended_by != "0")
        return cls(
            next((span.first_line for span in unended), 0),
            next((b.first_line for _, b in meetings), 0),
            next((b.first_line for a, b in meetings if a.empty or b.empty), 0),
            next((span.first_line for span in spans if span.ended_by == "prefix"), 0),
            next((span.first_line for span in spans if span.ended_by == "file"), 0),
        )


class Scanner:
    """Reads a clause up to its 0 or, with `by_line`, up to the end of its line.

    `kind` is the format to assume if no header comes. Above line `start` only comments are read.
    Whether the result can be trusted is for the caller to judge, from `spans`.
    """

    def __init__(
        self, source: str, kind: str, start: int = 0, by_line: bool = False, packs: bool = False
    ) -> None:
        self.source = source
        self.kind = kind
        self._start = start
        self._by_line = by_line
        self.header: Header | None = None
        self.clauses: list[Clause] | PackedClauses = PackedClauses() if packs else []
        self.lines = array("I" if packs else "q")
        self.groups: dict[int, Label] = {}
        self.weights: dict[int, Weight] = {}
        self.linear: dict[int, Linear] = {}
        self.comments = Comments("c", start)
        self.spans: list[Span] = []
        self.leftovers: list[Header] = []  # header lines that go on after their counts
        self.weight_line = 0  # the first of a model counter's `w` lines
        self.assumption_line = 0  # the first of clasp's `c assume` lines

        self._line = 0
        self._trailer = False
        self._open: list[int] | None = None  # the literals of the clause being read

    def scan(self, blocks: list[bytes]) -> "Scanner":
        try:
            for block in blocks:
                self._read_block(block)
            self._end_clause("file")
        except Malformed as problem:
            raise InputError(self.source, self._line, str(problem)) from None
        return self

    def _read_block(self, block: bytes) -> None:
        done = 0
        for start, stop in tokens.runs_of_clauses(block):
            self._read_lines(block[done:start])
            done = stop if self._take_regular(block[start:stop]) else start
        self._read_lines(block[done:])

    def _read_lines(self, block: bytes) -> None:
        for text in lines_of(block):
            self._line += 1
            self._read_line(text)

    def _take_regular(self, block: bytes) -> bool:
        """Read a whole block at once, if it holds nothing but tidy clauses of one form."""
        if self._open is not None or self._trailer or self._line < self._start:
            return False
        block = tokens.single_spaced(block)
        prefixes: list[bytes] = []
        if self.kind != "cnf":
            block, prefixes = tokens.without_prefixes(block, self.kind)
        clauses = tokens.regular_clauses(block)
        if clauses is None or (self.kind != "cnf" and len(prefixes) != len(clauses)):
            return False
        positions = range(len(self.clauses), len(self.clauses) + len(clauses))
        meanings = {prefix: self._meaning_of(prefix.decode()) for prefix in set(prefixes)}
        labels = {prefix: label for prefix, (label, _) in meanings.items()}
        if len(kinds := set(labels.values()) or {self.comments.marker}) > 1:
            placed = zip(positions, map(labels.get, prefixes), strict=True)
            self.groups.update((at, label) for at, label in placed if label is not None)
        elif (label := kinds.pop()) is not None:
            self.groups.update(zip(positions, repeat(label)))
        if weights := {prefix: w for prefix, (_, w) in meanings.items() if w is not None}:
            soft = compress(
                zip(positions, prefixes, strict=True), map(weights.__contains__, prefixes)
            )
            self.weights.update((at, weights[prefix]) for at, prefix in soft)
        self.comments.begin_clause(self._line + 1, len(self.clauses))
        if isinstance(self.clauses, PackedClauses):
            self.clauses.extend(clauses)
        else:
            self.clauses.extend(map(tuple, clauses))
        self.lines.extend(range(self._line + 1, self._line + 1 + len(clauses)))
        self._line += len(clauses)
        return True

    def _read_line(self, text: str) -> None:
        data, comment = tokens.split_comment(text)
        first = data.lstrip()[:1]
        if not first:
            self.comments.blank_lines += comment is None
        elif first in "wW" and tokens.is_literal_weight(data):
            self.weight_line = self.weight_line or self._line
        elif self._line < self._start:
            return
        elif first in "pP":
            comment = self._read_header(text)
        elif self._trailer or first == "%":
            self._read_trailer(data)
        else:
            self._read_clauses(data)
        if comment is not None:
            self._read_comment(comment, alone=not first)

    def _read_header(self, text: str) -> str | None:
        """Take in a header, and return the comment on its line."""
        header, comment = tokens.header(text, self._line)
        if self.header and (self.lines or not header.repeats(self.header)):
            raise Malformed(
                f"a second header (the first is on line {self.header.line}): "
                "a file holds one formula"
            )
        if self.lines:
            raise Malformed("the header must come before the first clause")
        self.header = self.header or header
        self.kind = header.kind
        if header.leftover:
            self.leftovers.append(header)
        return comment

    def _read_trailer(self, data: str) -> None:
        """Pass over SATLIB's trailer: a line with `%` and a line with `0`."""
        self._trailer = True
        for word in data.replace("%", " ").split():
            if word != "0":
                raise Malformed(f"expected nothing after the % trailer, found {quoted(word)}")

    def _read_comment(self, comment: str, alone: bool) -> None:
        if alone and comment.split(None, 1)[:1] == ["assume"] and tokens.is_assumption(comment):
            self.assumption_line = self.assumption_line or self._line
        else:
            self.comments.read(comment, self._line, len(self.lines), alone)

    def _read_inequality(self, words: list[str]) -> None:
        if self._open is not None:
            raise Malformed("the clause above does not end in 0")
        if self._begin_clause(words[0]):
            words = words[1:]
        position = len(self.clauses)
        if position in self.weights:  # PySAT would take it for hard
            raise Malformed("wcnf+ has only hard inequalities: give it the top weight, or use WBO")
        self.linear[position] = inequality(words)
        self.clauses.append(self.linear[position].literals)

    def _read_clauses(self, data: str) -> None:
        words = tokens.clause_words(data)
        if "=" in data and is_inequality(words) and (not self.header or self.header.has_plus):
            self._read_inequality(words)
            return
        if self._open is None:
            prefixed = self.kind == "wcnf" or words[0][0] == "{"
            literals = words[1:] if prefixed else words
            if clause := tokens.whole_clause(literals):  # the usual line
                self._begin_clause(words[0])
                self.clauses.append(clause)
                return
        for word in words:
            if word[0] == "{" or (self.kind == "wcnf" and word in ("h", "H")):
                self._end_clause("prefix")
            if self._open is None:
                self._open = []
                if self._begin_clause(word):
                    continue
            if literal := tokens.number(word, "a literal", signed=True):
                self._open.append(literal)
            else:
                self._end_clause("0")
        if self._by_line:
            self._end_clause("line")

    def _begin_clause(self, word: str) -> bool:
        """Note its line and group. Returns whether the word is a weight or {g}, not a literal."""
        is_prefix = self.kind == "wcnf" or word[0] == "{"
        label, weight = self._meaning_of(word) if is_prefix else (self.comments.marker, None)
        if weight is not None:
            self.weights[len(self.clauses)] = weight
        if label is not None:
            self.groups[len(self.clauses)] = label
        elif self.kind == "gcnf":
            tokens.number(word, "a group such as {1}", signed=True)
            raise Malformed(f"expected a group such as {{1}}, found {quoted(word)}")
        self.comments.begin_clause(self._line, len(self.clauses))
        self.lines.append(self._line)
        return is_prefix

    def _end_clause(self, ended_by: str) -> None:
        if self._open is not None:
            self.spans.append(Span(self.lines[-1], self._line, not self._open, ended_by))
            self.clauses.append(tuple(self._open))
            self._open = None

    def _meaning_of(self, prefix: str) -> "tuple[Label | None, Weight | None]":
        """The group of a clause that starts with this weight or {g}, and its weight if soft."""
        if self.kind != "wcnf":
            group = prefix[1:-1] if prefix[-1] == "}" else prefix
            return tokens.number(group, "a group number"), None
        top = self.header.extra if self.header else None
        weight = None if prefix in ("h", "H") else tokens.weight(prefix, "a weight or h")
        is_hard = weight is None or (top is not None and weight >= top)
        return (BACKGROUND_LABEL, None) if is_hard else (self.comments.marker, weight)

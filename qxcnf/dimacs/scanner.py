"""One pass over the lines of a file: its clauses, markers and names, and how they are laid out."""

import re
from array import array

from qxcnf.dimacs import tokens
from qxcnf.dimacs.names import NameTable
from qxcnf.dimacs.source import lines_of
from qxcnf.dimacs.tokens import Header, Malformed
from qxcnf.errors import InputError
from qxcnf.formula import BACKGROUND_LABEL, Clause, Label
from qxcnf.words import quoted

_COMMENT = re.compile(r"(?:^|(?<=\s))[cC]")
_GROUP = re.compile(r"\{\s*([^{}\s]*)\s*\}")
_LITERALS = re.compile(rf"\s*((?:-?[1-9][0-9]{{0,{tokens.MAX_DIGITS - 1}}}\s+){{1,999}})0\s*")


class Scanner:
    """Reads a clause up to its 0 or, with `by_line`, up to the end of its line.

    `kind` is the format to assume if no header comes. Whether the result can be trusted is for
    the caller to judge, from the layout that is recorded here.
    """

    def __init__(self, source: str, kind: str, by_line: bool = False) -> None:
        self.source, self.kind, self._by_line = source, kind, by_line
        self.header: Header | None = None
        self.clauses: list[Clause] = []
        self.lines = array("q")
        self.groups: dict[int, Label] = {}
        self.names = NameTable()

        self.clause_lines = 0  # lines that hold any part of a clause
        # The first line of each kind, or 0:
        self.unended = 0  # ends inside a clause
        self.shared = 0  # holds more than one clause
        self.lone_zero = 0  # holds nothing but the 0 of a clause begun earlier
        self.inner_empty = 0  # has an empty clause beside another
        self.broken = 0  # begins a clause that has no 0 before the next {g} or h
        self.cut_off = 0  # begins a clause that the file ends in

        self._line = 0
        self._marker: Label | None = None
        self._trailer = False
        # The clause being read; `_start` is 0 between clauses.
        self._start = 0
        self._literals: list[int] = []
        self._label: Label | None = None

    def scan(self, blocks: list[bytes]) -> "Scanner":
        try:
            for block in blocks:
                if not self._take_regular(block):
                    for text in lines_of(block):
                        self._line += 1
                        self._read_line(text)
            if self._start:
                self.cut_off = self._start
                self._close()
        except Malformed as problem:
            raise InputError(self.source, self._line, str(problem)) from None
        return self

    def _take_regular(self, block: bytes) -> bool:
        """Read a whole block at once, if it holds nothing but tidy clauses of one form."""
        if self._start or self._trailer:
            return False
        block = tokens.single_spaced(block)
        prefixes: list[bytes] = []
        if self.kind != "cnf":
            block, prefixes = tokens.without_prefixes(block, self.kind)
        clauses = tokens.regular_clauses(block)
        if clauses is None or (self.kind != "cnf" and len(prefixes) != len(clauses)):
            return False
        if prefixes or self._marker is not None:
            labels = {prefix: self._label_of(prefix.decode()) for prefix in set(prefixes)}
            each = map(labels.get, prefixes) if prefixes else [self._marker] * len(clauses)
            placed = enumerate(each, len(self.clauses))
            self.groups.update((at, label) for at, label in placed if label is not None)
        self.clauses += clauses
        self.lines.extend(range(self._line + 1, self._line + 1 + len(clauses)))
        self._line += len(clauses)
        self.clause_lines += len(clauses)
        return True

    def _read_line(self, text: str) -> None:
        comment = _COMMENT.search(text) if "c" in text or "C" in text else None
        if text.lstrip()[:1] in ("p", "P"):
            self._read_header(text)
            return
        data = text[: comment.start()] if comment else text
        if self._trailer or data.lstrip().startswith("%"):
            self._read_trailer(data)
        elif data and not data.isspace():
            self._read_clauses(data)
        if comment:
            self._read_comment(text[comment.end() :])

    def _read_header(self, text: str) -> None:
        words = text.split()
        if words[0].lower() != "p":
            raise Malformed(f"expected a header, a clause or a comment, found {quoted(words[0])}")
        if self.header:
            raise Malformed(
                f"a second header (the first is on line {self.header.line}): "
                "a file holds one formula"
            )
        end = next((at for at in range(2, len(words)) if words[at][0] in "cC"), len(words))
        self.header, rest = tokens.header(words[:end], self._line)
        if self.clause_lines:
            raise Malformed("the header must come before the first clause")
        self.kind = self.header.kind
        if rest:
            self.shared = self._line
        self._read_line(" ".join(rest + words[end:]))

    def _read_trailer(self, data: str) -> None:
        """SATLIB's files end in a line with `%` and a line with `0`."""
        self._trailer = True
        for word in data.replace("%", " ").split():
            if word != "0":
                raise Malformed(f"expected nothing after the % trailer, found {quoted(word)}")

    def _read_comment(self, comment: str) -> None:
        words = comment.split(None, 2)
        if not (comment[:1].isspace() and words and words[0].lower() == "qx"):
            self.names.read(comment, self._line)
            return
        marker = words[1].lower() if len(words) > 1 else ""
        name = words[2].strip() if len(words) > 2 else ""
        if marker == "group" and name:
            # Our own output spells {7} as "c qx group 7", and must read back as the same group.
            is_number = tokens.is_number(name) and name[0] not in "+-0"
            self._marker = tokens.number(name, "a group") if is_number else name
        elif marker in ("background", "end") and not name:
            self._marker = BACKGROUND_LABEL if marker == "background" else None
        else:
            raise Malformed(
                "expected 'c qx group NAME', 'c qx background' or 'c qx end', "
                f"found {quoted('c' + comment.rstrip())}"
            )

    def _read_clauses(self, data: str) -> None:
        self.clause_lines += 1
        if "{" in data:
            data = _GROUP.sub(r" {\1} ", data)
        words = data.split()
        if self._start and words == ["0"]:
            self.lone_zero = self.lone_zero or self._line
        first = len(self.clauses)
        for at, word in enumerate(words):
            if at and not self._start:
                self.shared = self.shared or self._line
            opens = word[0] == "{" or (self.kind == "wcnf" and word in ("h", "H"))
            if opens and self._start:
                self.broken = self.broken or self._start
                self._close()
            if not self._start and self._open(word):
                continue
            # A short cut for the usual line: nothing but the literals of one clause are left.
            if at < 2 and not self._literals and _LITERALS.fullmatch(" ".join(words[at:])):
                self._literals = list(map(int, words[at:-1]))
                self._close()
                break
            if literal := tokens.number(word, "a literal", signed=True):
                self._literals.append(literal)
            else:
                self._close()
        if len(self.clauses) + bool(self._start) > first + 1 and not all(self.clauses[first:]):
            self.inner_empty = self.inner_empty or self._line
        if self._start:
            self.unended = self.unended or self._line
            if self._by_line:
                self._close()

    def _open(self, word: str) -> bool:
        """Begin a clause. Returns whether the word is its weight or group, not a literal."""
        self._start, self._label = self._line, self._marker
        if self.kind == "wcnf" or (word[0] == "{" and word[-1] == "}"):
            self._label = self._label_of(word)
            return True
        if self.kind == "gcnf" and self._label is None:
            tokens.number(word, "a group such as {1}", signed=True)
            raise Malformed(f"expected a group such as {{1}}, found {quoted(word)}")
        return False

    def _label_of(self, prefix: str) -> Label | None:
        """The group of a clause that starts with this weight or {g}."""
        if self.kind != "wcnf":
            return tokens.number(prefix[1:-1], "a group number")
        top = self.header.extra if self.header else None
        weight = None if prefix in ("h", "H") else tokens.number(prefix, "a weight or h")
        is_hard = weight is None or (top is not None and weight >= top)
        return BACKGROUND_LABEL if is_hard else self._marker

    def _close(self) -> None:
        if self._label is not None:
            self.groups[len(self.clauses)] = self._label
        self.clauses.append(tuple(self._literals))
        self.lines.append(self._start)
        self._start, self._literals = 0, []

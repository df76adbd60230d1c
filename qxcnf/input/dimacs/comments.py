"""What comments say, in DIMACS and in OPB: markers, names, headings, and remarks on a clause."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

from qxcnf.formula.constraints import BACKGROUND_LABEL, Label
from qxcnf.formula.formula import MAX_DIGITS
from qxcnf.formula.naming import Naming
from qxcnf.formula.provenance import Origin, Provenance
from qxcnf.input.dimacs import tokens
from qxcnf.input.dimacs.headings import Headings
from qxcnf.input.dimacs.tokens import Malformed
from qxcnf.support.messages import quoted

if TYPE_CHECKING:
    from qxcnf.input.names.comments import NameTable


class Comments:
    """`lead` is the character that starts one. Those up to `header_line` head no clause."""

    def __init__(self, lead: str, header_line: int) -> None:
        self._lead = lead
        self._header_line = header_line
        self._has_any = False
        self._headings = Headings()
        self._latest = (-1, "")  # the last that had a line to itself
        self.above: dict[int, tuple[int, str]] = {}  # by the clause below: line and text
        self.blank_lines = 0
        self.marker: Label | None = None
        self._kinds: dict[int, str] = {}
        self._origins: dict[int, Origin] = {}
        self.selectors: list[int] = []  # the positions of the clauses under `qx selector`

    @cached_property
    def _names(self) -> "NameTable":
        from qxcnf.input.names.comments import NameTable  # a file without comments is spared it

        return NameTable()

    def read(self, comment: str, line: int, position: int, is_alone: bool) -> None:
        """Take in a comment without its lead. `position` is that of the next clause."""
        self._has_any = True
        words = comment.split(None, 2)
        if is_alone and self._names.is_declaration(comment, line):
            self._headings.interrupt(position)
        elif comment[:1].isspace() and words and words[0].lower() == "qx":
            self._headings.interrupt(position)
            if len(words) > 2 and words[1].lower() in ("kind", "origin"):
                self._describe_member(words[1].lower(), words[2].strip(), position)
                return
            self.marker = self._marker_in(words, comment)
            if words[1].lower() == "selector":
                self.selectors.append(position)
        else:
            self._names.read(comment, line, line - self.blank_lines)
            if is_alone and words:
                is_glued = self._lead.isalpha() and not comment[0].isspace()  # as in "cover"
                self._latest = line, (self._lead + comment if is_glued else comment)
                if line > self._header_line:
                    self._headings.read(self._latest[1], line, position)

    def _describe_member(self, marker: str, text: str, position: int) -> None:
        if not self.marker:
            raise Malformed(f"'{self._lead} qx {marker}' must follow '{self._lead} qx group NAME'")
        if marker == "kind":
            self._kinds[position] = text
        else:
            self._origins[position] = origin_in(text)

    def _marker_in(self, words: list[str], comment: str) -> Label | None:
        marker = words[1].lower() if len(words) > 1 else ""
        name = words[2].strip() if len(words) > 2 else ""
        if marker in ("group", "selector") and name:
            # Our own output spells {7} as "c qx group 7", and must read back as the same group.
            is_number = tokens.is_number(name) and name[0] not in "+-0" and len(name) <= MAX_DIGITS
            return tokens.number(name, "a group") if is_number else name
        if marker in ("background", "end") and not name:
            return BACKGROUND_LABEL if marker == "background" else None
        qx = f"{self._lead} qx"
        raise Malformed(
            f"expected '{qx} group NAME', '{qx} background' or '{qx} end', "
            f"found {quoted(self._lead + comment.rstrip())}"
        )

    def begin_clause(self, line: int, position: int) -> None:
        """Attach the comment above this line to the clause that begins on it."""
        if self._latest[0] == line - 1:
            self.above[position] = self._latest

    def naming(self, variables: int, declared: int) -> Naming:
        if not self._has_any:
            return Naming(declared_variables=declared)
        table = self._names
        names = table.names(variables)
        return Naming(
            names,
            table.second,
            declared,
            marked_helpers=frozenset(table.marked),
            valued_options=frozenset(table.valued),
        )

    def provenance(self, lines: Sequence[int], file: str) -> Provenance:
        """Ask for the naming first, which shows which comments are names."""
        if not self._has_any:
            return Provenance(lines, file)
        table = self._names
        return Provenance(
            lines,
            file,
            comments={
                at: text for at, (line, text) in self.above.items() if line not in table.lines
            },
            sections=self._headings.sections(len(lines), table.lines),
            doubtful_names=self._headings.lone_names(len(lines), table.guessed_lines),
            kinds={at: kind for at, kind in self._kinds.items() if at < len(lines)},
            origins={at: origin for at, origin in self._origins.items() if at < len(lines)},
        )


@lru_cache(maxsize=1000)
def origin_in(text: str) -> Origin:
    import json

    with suppress(ValueError, TypeError, RecursionError):
        origin = Origin(**json.loads(text))
        texts = [origin.file, origin.text or "", *origin.through]
        if type(origin.line) is int and all(isinstance(each, str) for each in texts):
            return origin._replace(through=tuple(origin.through))
    raise Malformed(f"expected an origin as JSON, with a file and a line, found {quoted(text)}")

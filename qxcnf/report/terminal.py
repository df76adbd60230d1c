"""What the reader's screen can show, and the blocks of text that go on it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

BOLD = "1"
DIM = "2"
UNDERLINE = "4"
CYAN = "36"
GREY = "90"
# Terminals that lack a double underline show the single one, in bold.
DOUBLE_UNDERLINE = "1;4;21"

GLUE = "\N{NO-BREAK SPACE}"  # a space at which no line breaks; `printable` leaves none in a name
_INDICES = re.compile(r"\w[(\[][^ ()\[\]]{1,10}(?:, [^ ()\[\]]{1,8}){1,3}[)\]]")  # as in cell(3, 2)
SYMBOLS = "¬∧∨→–…"
_TO_ASCII = dict(zip(SYMBOLS, ("!", "&", "|", "->", "-", "..."), strict=True))


class Style(NamedTuple):
    colour: bool = False
    unicode: bool = True
    width: int = 80

    def paint(self, text: str, code: str) -> str:
        return f"\x1b[{code}m{text}\x1b[0m" if self.colour and text else text

    def symbol(self, symbol: str) -> str:
        return symbol if self.unicode else _TO_ASCII[symbol]


def words_of(text: str) -> list[str]:
    """The pieces between which a line may break. No-break spaces hold a piece together."""
    glued = _INDICES.sub(lambda indices: indices[0].replace(" ", GLUE), text)
    return [word.replace(GLUE, " ") for word in glued.split(" ") if word]


def wrapped(words: Iterable[str], width: int) -> Iterator[str]:
    """Lines of words. A word is never broken, even if it holds spaces or is too long."""
    line: list[str] = []
    length = -1
    for word in words:
        length += len(word) + 1
        if line and length > width:
            yield " ".join(line)
            line = []
            length = len(word)
        line.append(word)
    if line:
        yield " ".join(line)


def paragraph(text: str, style: Style) -> str:
    return "".join(f"{line}\n" for line in wrapped(words_of(text), style.width - 1))


MIN_WIDTH = 20

_INDENT = "    "


class Row(NamedTuple):
    lead: str  # a short first column
    words: Sequence[str]  # a line breaks only between these


class Block(NamedTuple):
    """Sentences over indented rows: what text and HTML both show."""

    text: str = ""
    rows: Sequence[Row] = ()


def with_commas(items: Sequence[str]) -> list[str]:
    return [*(f"{item}," for item in items[:-1]), *items[-1:]]


def block_text(block: Block, style: Style) -> str:
    """The block, after an empty line."""
    pieces = ["\n", paragraph(block.text, style)]
    width = max((len(row.lead) for row in block.rows), default=0)
    indent = _INDENT + " " * (width + 2 if width else 0)
    for row in block.rows:
        lead = f"{_INDENT}{row.lead:<{width}}  " if width else _INDENT
        lines = wrapped(row.words, max(MIN_WIDTH, style.width - 1 - len(indent)))
        pieces.append(style.paint(lead, DIM) + f"\n{indent}".join(lines) + "\n")
    return "".join(pieces)

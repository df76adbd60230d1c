"""Sentences over indented rows: what text and HTML both show of a conflict."""

from collections.abc import Sequence
from typing import NamedTuple

from qxcnf.report.terminal import DIM, Style, paragraph, wrapped

MIN_WIDTH = 20

_INDENT = "    "


class Row(NamedTuple):
    lead: str  # a short first column
    words: Sequence[str]  # a line breaks only between these


class Block(NamedTuple):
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

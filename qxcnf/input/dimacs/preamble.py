"""What stands above the formula, and tells how to read it."""

import re
from typing import NamedTuple

from qxcnf.input.dimacs import tokens
from qxcnf.input.source import numbered_lines

MAX_LOG_LINES = 100_000  # so that a vast file of prose is refused soon

_HEADER = re.compile(r"p\s+([gw]?cnf\+?(\s|$)|[a-z]+\+?\s+[0-9]+\s+[0-9])", re.IGNORECASE)
# These stay uncompiled, since a file that opens with its header needs none of them.
_CLAUSE_END = r"[-+.{}0-9ehEH\s]*[}0-9hH]\s+0\s*"
_OPB_END = r"x[0-9]+\s*[<>]?=\s*[-+]?[0-9]+\s*;$"
_HARD_LINE = r"[hH](\s|$)"
_WCNF_SUFFIX = r"(?i)\.wcnf(\.(gz|bz2|xz|lzma))*$"


class Preamble(NamedTuple):
    header_line: int = 0  # 0 if a clause, or the end, comes first
    foreign: tuple[int, str] | None = None  # the first line above the header that is no DIMACS


def read_preamble(blocks: list[bytes]) -> Preamble:
    foreign = wordy = None
    skipped = 0
    for line, text in numbered_lines(blocks):
        if text[0] in "cC":
            if not wordy and text[1:2].isalpha():  # a comment, unless a log follows
                wordy = line, text
        elif _HEADER.match(text):
            return Preamble(line, foreign)
        elif (
            re.fullmatch(_CLAUSE_END, tokens.split_comment(text)[0])
            or skipped == MAX_LOG_LINES
            or re.search(_OPB_END, text)
        ):
            break
        elif not tokens.is_literal_weight(text):
            foreign = foreign or wordy or (line, text)
            skipped += 1
    return Preamble()


def looks_weighted(blocks: list[bytes], source: str) -> bool:
    """Whether a file without a header is WCNF."""
    return bool(re.search(_WCNF_SUFFIX, source)) or any(
        re.match(_HARD_LINE, text)
        for block in blocks
        if b"h" in block or b"H" in block
        for _, text in numbered_lines([block])
    )

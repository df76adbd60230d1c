"""The words of DIMACS: numbers, headers, and the words of formats that only look like it."""

import json
import re
from typing import NamedTuple

from qxcnf.formula import Clause
from qxcnf.words import quoted

MAX_DIGITS = 40
FORMATS = ("cnf", "gcnf", "wcnf")

_HEADERS = {
    "cnf": ("p cnf VARIABLES CLAUSES", 2),
    "gcnf": ("p gcnf VARIABLES CLAUSES LAST_GROUP", 3),
    "wcnf": ("p wcnf VARIABLES CLAUSES [TOP]", 3),
}
_OTHER_KINDS = {
    "cnf+": "cardinality constraints",
    "wcnf+": "cardinality constraints",
    "knf": "cardinality constraints",
    "inccnf": "incremental CNF",
    "icnf": "incremental CNF",
    "xnf": "XOR constraints",
    "qcnf": "QDIMACS",
}
_OTHER_WORDS = [
    (r"x(-?[0-9]+|or)?", "XOR constraints are"),
    (r"[ae]", "quantifiers (QDIMACS) and assumption lines (incremental CNF) are"),
    (r"k|b|[<>]=?.*|=", "cardinality constraints are"),
    (r"\*", "pseudo-Boolean constraints (OPB) are"),
]
_DIGITS_TO_NINES = bytes.maketrans(b"012345678", b"9" * 9)


class Malformed(Exception):
    """What is wrong with a line. The parser adds where."""


class Header(NamedTuple):
    kind: str
    variables: int
    clauses: int
    extra: int | None  # GCNF's last group or WCNF's top weight
    line: int


def is_number(word: str) -> bool:
    digits = word[1:] if word[:1] in "+-" else word
    return digits.isascii() and digits.isdigit()


def number(word: str, expected: str, signed: bool = False) -> int:
    if not is_number(word) or (word[0] == "-" and not (signed and word.strip("-0"))):
        for pattern, what in _OTHER_WORDS:
            if re.fullmatch(pattern, word, re.IGNORECASE):
                raise Malformed(f"found {quoted(word)}: {what} not supported")
        raise Malformed(f"expected {expected}, found {quoted(word)}")
    if len(word.lstrip("+-")) > MAX_DIGITS:
        raise Malformed(f"a number is longer than the limit of {MAX_DIGITS} digits")
    return int(word)


def header(words: list[str], line: int) -> tuple[Header, list[str]]:
    """A `p` line's header, and the words that follow it."""
    kind = words[1].lower() if len(words) > 1 else ""
    if kind not in _HEADERS:
        what = f" ({_OTHER_KINDS[kind]})" if kind in _OTHER_KINDS else ""
        found = quoted(" ".join(words[:2]))
        raise Malformed(f"{found}{what} is not supported: expected p cnf, p gcnf or p wcnf")
    form, length = _HEADERS[kind]
    counts = [number(word, f"the header '{form}'") for word in words[2 : 2 + length]]
    if len(counts) < (3 if kind == "gcnf" else 2):
        raise Malformed(f"expected the header '{form}', found {quoted(' '.join(words))}")
    extra = counts[2] if len(counts) > 2 else None
    return Header(kind, counts[0], counts[1], extra, line), words[2 + length :]


def single_spaced(block: bytes) -> bytes:
    """A block with one space between words and none at the edges of its lines."""
    block = block.replace(b"\t", b" ")
    while b"  " in block:
        block = block.replace(b"  ", b" ")
    return block.replace(b"\n ", b"\n").replace(b" \n", b"\n").removeprefix(b" ")


def without_prefixes(block: bytes, kind: str) -> tuple[bytes, list[bytes]]:
    """A block without the {g} or the weight that starts each line, and those."""
    digits = b"[0-9]{1,%d}" % MAX_DIGITS
    prefix = rb"\{%b\}" % digits if kind == "gcnf" else b"h|" + digits
    pieces = re.split(b"\n(%b) " % prefix, b"\n" + block)
    return b"\n".join(pieces[::2])[1:], pieces[1::2]


def regular_clauses(block: bytes) -> list[Clause] | None:
    """The clauses of a block in which each line is `LITERAL ... 0` with single spaces, or None.

    Such a block is a list of JSON arrays but for its punctuation, and that parser runs in C.
    """
    if block.translate(None, b"-0123456789 \n") or not block.endswith(b" 0\n"):
        return None
    body = block[:-3].replace(b" 0\n", b"],[").replace(b" ", b",")
    if b"\n" in body or b"9" * (MAX_DIGITS + 1) in body.translate(_DIGITS_TO_NINES):
        return None
    try:
        clauses = list(map(tuple, json.loads(b"[[%b]]" % body)))
    except ValueError:
        return None
    return clauses if all(clauses) and all(map(all, clauses)) else None

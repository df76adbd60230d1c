"""The words of DIMACS: numbers, headers, and the words of formats that only look like it."""

import json
import re
from typing import TYPE_CHECKING, NamedTuple

from qxcnf.formula.constraints import Clause
from qxcnf.formula.formula import MAX_DIGITS
from qxcnf.formula.linear import TOO_LARGE, Linear, Relation
from qxcnf.support.messages import quoted

if TYPE_CHECKING:
    from qxcnf.formula.content import Weight

FORMATS = ("cnf", "gcnf", "wcnf")

_HEADERS = {
    "cnf": ("p cnf VARIABLES CLAUSES", 2),
    "gcnf": ("p gcnf VARIABLES CLAUSES LAST_GROUP", 3),
    "wcnf": ("p wcnf VARIABLES CLAUSES [TOP]", 3),
}
_OTHER_KINDS = {
    "knf": "cardinality constraints",
    "inccnf": "incremental CNF",
    "icnf": "incremental CNF",
    "xnf": "XOR constraints",
    "qcnf": "QDIMACS",
    "mcnf": "multi-objective MaxSAT",
}
_OTHER_WORDS = [
    (r"x(-?[0-9]+|or)?", "XOR constraints are"),
    (r"[ae]", "quantifiers (QDIMACS) and assumption lines (incremental CNF) are"),
    (r"k|b", "cardinality constraints in this form are"),
    (r"[<>]=?.*|=", "cardinality constraints but for <= and >= under 'p cnf+' are"),
    (r"\*", "pseudo-Boolean constraints (OPB) among clauses are"),
    (r"o[0-9]*", "the objectives of multi-objective MaxSAT are"),
]
_REAL = r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]{1,3})?"
_LITERAL_WEIGHT = rf"\s*[wW]\s+[-+]?[0-9]+(?:\s+{_REAL}(?:/[0-9]+)?){{1,3}}\s*"
_COMMENT = re.compile(r"(?:^|(?<=\s))[cC]")
_LITERALS = re.compile(rf"(?:-?[1-9][0-9]{{0,{MAX_DIGITS - 1}}} ){{1,999}}0")
# A shorter run is read faster line by line.
_RUN_OF_CLAUSES = re.compile(rb"^[-0-9 \t{}h.\n]{60,}\n", re.MULTILINE)
_TOO_LONG = f"a number is longer than the limit of {MAX_DIGITS} digits"
_DIGITS_TO_NINES = bytes.maketrans(b"012345678", b"9" * 9)


class Malformed(Exception):
    """What is wrong with a line. The parser adds where."""


class Header(NamedTuple):
    kind: str
    variables: int
    clauses: int | None  # None if it has no counts
    extra: "Weight | None"  # GCNF's last group or WCNF's top weight
    line: int
    leftover: list[str]
    has_plus: bool = False  # inequalities may follow

    def repeats(self, other: "Header") -> bool:
        return self[:4] == other[:4]


def split_comment(text: str) -> tuple[str, str | None]:
    """What a line holds before its comment, and the comment without its `c`."""
    comment = _COMMENT.search(text) if "c" in text or "C" in text else None
    return (text[: comment.start()], text[comment.end() :]) if comment else (text, None)


def is_literal_weight(text: str) -> bool:
    """Whether this is a model counter's `w LITERAL WEIGHT`."""
    is_w = text.lstrip()[:1] in ("w", "W")
    return is_w and bool(re.fullmatch(_LITERAL_WEIGHT, split_comment(text)[0]))


def is_assumption(comment: str) -> bool:
    """Whether a comment, given without its `c`, is clasp's `c assume 1 -2`."""
    return bool(re.fullmatch(r"\s+assume(\s+-?[0-9]+)+\s*", comment))


def clause_words(data: str) -> list[str]:
    """The words of a line of clauses. A group in braces is one word, however it is spaced."""
    if "{" in data:
        data = re.sub(r"\{ ?([^{} ]*) ?\}", r" {\1} ", " ".join(data.split()))
    return data.split()


def whole_clause(words: list[str]) -> Clause | None:
    """The clause, if the words are some literals and then a 0."""
    return tuple(map(int, words[:-1])) if _LITERALS.fullmatch(" ".join(words)) else None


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
        raise Malformed(_TOO_LONG)
    return int(word)


def weight(word: str, expected: str) -> "Weight":
    """An exact number: signed, decimal or with an exponent."""
    if word.isdigit() or not re.fullmatch(_REAL, word):
        return number(word, expected)
    if sum(map(str.isdigit, word)) > MAX_DIGITS:
        raise Malformed(_TOO_LONG)
    from fractions import Fraction  # slow to import

    value = Fraction(word)
    return int(value) if value.denominator == 1 else value


def header(text: str, line: int) -> tuple[Header, str | None]:
    """A `p` line's header, and its comment."""
    p, kind, rest = [*text.split(None, 2), "", ""][:3]
    if p.lower() != "p":
        raise Malformed(f"expected a header, a clause or a comment, found {quoted(p)}")
    found = quoted(f"{p} {kind}".strip())
    has_plus = kind.lower() in ("cnf+", "wcnf+")
    kind = kind.lower()[:-1] if has_plus else kind.lower()
    if kind not in _HEADERS:
        what = f" ({_OTHER_KINDS[kind]})" if kind in _OTHER_KINDS else ""
        raise Malformed(f"{found}{what} is not supported: expected p cnf, p gcnf or p wcnf")
    data, comment = split_comment(rest)
    words = data.split()
    (form, length) = _HEADERS[kind]
    if not words:
        return Header(kind, 0, None, None, line, [], has_plus), comment
    expected = f"the header '{form}'"
    counts = [number(word, expected) for word in words[: 2 if kind == "wcnf" else length]]
    if len(counts) < (3 if kind == "gcnf" else 2):
        raise Malformed(f"expected {expected}, found {quoted(text.strip())}")
    further = [weight(word, expected) for word in words[2:]]
    extra = further[0] if further and length > 2 else None
    return Header(kind, counts[0], counts[1], extra, line, words[length:], has_plus), comment


def runs_of_clauses(block: bytes) -> list[tuple[int, int]]:
    """The starts and stops of the runs of whole lines that may hold nothing but clauses."""
    if b"c" not in block and b"p" not in block:
        return [(0, len(block))]
    return [run.span() for run in _RUN_OF_CLAUSES.finditer(block)]


def single_spaced(block: bytes) -> bytes:
    """A block with one space between words and none at the edges of its lines."""
    block = block.replace(b"\t", b" ")
    while b"  " in block:
        block = block.replace(b"  ", b" ")
    return block.replace(b"\n ", b"\n").replace(b" \n", b"\n").removeprefix(b" ")


def without_prefixes(block: bytes, kind: str) -> tuple[bytes, list[bytes]]:
    """A block without the {g} or the weight that starts each line, and those."""
    digits = b"[0-9]{1,%d}" % MAX_DIGITS
    decimal = rb"-?[0-9]{1,%d}\.[0-9]{1,%d}" % (MAX_DIGITS // 2, MAX_DIGITS // 2)
    prefix = rb"\{%b\}" % digits if kind == "gcnf" else b"h|%b|%b" % (digits, decimal)
    first = block[: block.find(b" ")]
    lines = block.count(b"\n")
    if block.count(b"\n%b " % first) == lines - 1 and re.fullmatch(prefix, first):
        return block[len(first) + 1 :].replace(b"\n%b " % first, b"\n"), [first] * lines
    pieces = re.split(b"\n(%b) " % prefix, b"\n" + block)
    return b"\n".join(pieces[::2])[1:], pieces[1::2]


def regular_clauses(block: bytes) -> list[list[int]] | None:
    """The clauses of a block in which each line is `LITERAL ... 0` with single spaces, or None.

    Such a block is a list of JSON arrays but for its punctuation, and that parser runs in C.
    """
    if block.translate(None, b"-0123456789 \n") or not block.endswith(b" 0\n"):
        return None
    body = block[:-3].replace(b" 0\n", b"],[").replace(b" ", b",")
    if b"\n" in body or b"9" * (MAX_DIGITS + 1) in body.translate(_DIGITS_TO_NINES):
        return None
    body = b"[[%b]]" % body
    if any(zero in body for zero in (b",0", b"[0", b"-0", b"[]")):
        return None
    try:
        clauses: list[list[int]] = json.loads(body)
    except ValueError:
        return None
    return clauses


_RELATIONS: dict[str, Relation] = {"<=": "<=", ">=": ">="}


def is_inequality(words: list[str]) -> bool:
    """As in PySAT's `p cnf+`: `1 2 3 <= 1`, or with weights `w 5*1 7*-2 >= 6`."""
    return not _RELATIONS.keys().isdisjoint(words[-2:])


def inequality(words: list[str]) -> Linear:
    if len(words) < 2 or words[-2] not in _RELATIONS:
        raise Malformed("the inequality lacks its bound: is the file cut off?")
    *terms, relation, bound = words
    pairs = [("1", "*", term) for term in terms]
    if terms[:1] in (["w"], ["W"]):
        pairs = [term.partition("*") for term in terms[1:]]
    literals = []
    weights = []
    for weight, star, literal in pairs:
        if not star:
            raise Malformed(f"expected WEIGHT*LITERAL, found {quoted(weight)}")
        weights.append(number(weight, "a weight", signed=True))
        literals.append(number(literal, "a literal", signed=True))
    if 0 in literals:
        raise Malformed("a 0 stands where a literal is expected (variables count from 1)")
    limit = number(bound, "a bound", signed=True)
    linear = Linear(tuple(literals), tuple(weights), _RELATIONS[relation], limit)
    if linear.is_too_large:
        raise Malformed(TOO_LARGE)
    return linear

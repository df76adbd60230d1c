"""Telling OPB by its content, and naming the formats of LP solvers."""

import re
from itertools import islice

from qxcnf.errors import InputError
from qxcnf.input.source import numbered_lines

_SNIFFED_LINES = 200
_SNIFFED_LENGTH = 300
_OTHER_FORMATS = {
    "LP": r"(?i)(m(in|ax)(imi[sz]e|imum)?|subject\s+to|such\s+that|s\.?t\.?)$|(m(in|ax)imi[sz]e)\s",
    "MPS": r"ROWS$",
}
_CP_SAT = r"(variables|constraints)\s*:?\s*\{"
_ADVICE = "variables here are Boolean, so write OPB, or ask an LP solver such as HiGHS for an IIS"


def is_opb(blocks: list[bytes], source: str) -> bool:
    """For a file with no DIMACS header. Raises InputError for LP and MPS."""
    statements = ((line, text) for line, text in numbered_lines(blocks) if text[0] != "*")
    first_lines = list(islice(statements, _SNIFFED_LINES))
    for line, text in first_lines:
        for name, pattern in _OTHER_FORMATS.items():
            if re.match(pattern, text[:_SNIFFED_LENGTH]):
                raise InputError(source, line, f"this is the {name} format: {_ADVICE}")
        if re.match(_CP_SAT, text[:_SNIFFED_LENGTH]):
            advice = "give the model to qxcnf's Python functions as CPMpy's expressions"
            raise InputError(source, line, f"this is CP-SAT's own text format: {advice}")
    _, first = next(numbered_lines(blocks), (0, ""))
    if re.match(r"(?i)\*\s*#variable\s*=", first):
        return True
    if any(re.fullmatch(r"[-0-9\s]*\s0", text[-_SNIFFED_LENGTH:]) for _, text in first_lines):
        return False
    texts = (text for _, text in first_lines if not re.match(r"[cC](\s|$)", text))
    return any(map(_is_statement, texts))


def _is_statement(text: str) -> bool:
    if re.match(r"(?i)(min|max|soft|preserved)\s*:", text):
        return True
    ending = re.search(r"([<>]=?|=|[≤≥≠])\s*[-+]?[0-9.]+\s*(;.*)?$", text[-_SNIFFED_LENGTH:])
    # An inequality of `p cnf+` has no letter but for `h` and `w`.
    has_name = re.search(r"[^\W\dhHwW]|[hHwW]\w", text[:_SNIFFED_LENGTH])
    return bool(
        ending and has_name and (ending[2] or ending[1] != "=" or text[0] in "+-0123456789")
    )

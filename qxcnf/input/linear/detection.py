"""Telling OPB and CP-SAT's models by their content, and naming the formats of other solvers."""

import re
from itertools import islice

from qxcnf.errors import InputError
from qxcnf.input.source import is_binary_model, numbered_lines

_SNIFFED_LINES = 200
_SNIFFED_LENGTH = 300
_OTHER_FORMATS = {
    "LP": r"(?i)(m(in|ax)(imi[sz]e|imum)?|subject\s+to|such\s+that|s\.?t\.?)$|(m(in|ax)imi[sz]e)\s",
    "MPS": r"ROWS$",
}
_CP_SAT = rb"(?:\s*#.*\n)*\s*(?:name: *\"|(?:variables|constraints)\s*:?\s*\{)"
_SMT_LIB = r"\((set-(logic|info|option)|(declare|define)-\w+|assert)\b"
_SMT_ADVICE = (
    "name its assertions and ask the solver for (get-unsat-core), or turn them into clauses "
    'with the recipe "With Z3" in the manual'
)
_ADVICE = "variables here are Boolean, so write OPB, or ask an LP solver such as HiGHS for an IIS"


def is_model(blocks: list[bytes]) -> bool:
    """Whether it is a model of CP-SAT's, as text or binary."""
    return bool(blocks) and (is_binary_model(blocks[0]) or bool(re.match(_CP_SAT, blocks[0])))


def is_opb(blocks: list[bytes], source: str) -> bool:
    """For a file with no DIMACS header. Raises InputError for LP, MPS and SMT-LIB."""
    statements = ((line, text) for line, text in numbered_lines(blocks) if text[0] != "*")
    first_lines = list(islice(statements, _SNIFFED_LINES))
    for line, text in first_lines:
        for name, pattern in _OTHER_FORMATS.items():
            if re.match(pattern, text[:_SNIFFED_LENGTH]):
                raise InputError(source, line, f"this is the {name} format: {_ADVICE}")
        if re.match(_SMT_LIB, text):
            raise InputError(source, line, f"this is SMT-LIB: {_SMT_ADVICE}")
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

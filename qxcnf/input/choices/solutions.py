"""Assignments as numbers: a solver's `s` and `v` lines, MiniSat's result file, or a bare list."""

import re

from qxcnf.errors import Doubt, InputError
from qxcnf.formula.formula import MAX_DIGITS
from qxcnf.formula.labels import Labels
from qxcnf.input.choices.entries import ChoiceList, Entry
from qxcnf.input.source import InputFile, numbered_lines, unended_line
from qxcnf.support.messages import counted, quoted

_STATUS_LINE = re.compile(
    r"s ((un)?sat(isfiable)?|optimum found|unknown|indeterminate|unsupported)"
)
_VERDICT = re.compile(rf"{_STATUS_LINE.pattern}|indet|(un)?sat(isfiable)?")
_HAS_MODEL = re.compile(r"(s )?(sat|satisfiable|optimum found)")
_REMARK = re.compile(r"#|c( |$)|o -?[0-9]+$")  # `o` lines give a MaxSAT solver's costs
_NUMBERS = re.compile(r"(v |\[)?[-+0-9, ]*[0-9][, ]*\]?")
_NUMBER = re.compile(rf"[-+]?[0-9]{{1,{MAX_DIGITS}}}")
_BITS = re.compile(r"(?:v\s+)?([01]+)")
_PADDED_BITS = re.compile(r"0[01]+")  # no literal is written so
_SNIFFED_LENGTH = 1000


def _lines(file: InputFile) -> list[tuple[int, str]]:
    """The numbered lines, in lower case and with single spaces."""
    return [(line, " ".join(text.lower().split())) for line, text in numbered_lines(file.blocks())]


def is_solution(file: InputFile, labels: Labels) -> bool:
    """Whether it holds nothing but numbers and a solver's lines, and is no list of labels."""
    lines = [text for _, text in _lines(file) if not _REMARK.match(text)]
    if any(map(_STATUS_LINE.fullmatch, lines)):
        return True
    if len(lines) == 1 and _PADDED_BITS.fullmatch(lines[0]) and not labels.with_name(lines[0]):
        return True
    for text in lines:
        start = _without_comment(text[:_SNIFFED_LENGTH]).rstrip("-+")
        if not (_VERDICT.fullmatch(text) or _NUMBERS.fullmatch(start)):
            return False
    spelled = (text for _, text in numbered_lines(file.blocks()) if not _REMARK.match(text))
    is_label = (
        _NUMBER.fullmatch(text) or labels.candidates(text)
        for text in map(_without_comment, spelled)
    )
    return "0" in lines[1:] or not all(is_label)


def read_solution(file: InputFile, labels: Labels, skip_unknown: bool) -> ChoiceList:
    reading = ChoiceList()
    ended_at = 0  # the line of a 0 that ends a model
    unended = 0  # the literals since the last 0
    is_from_solver = False
    has_bits = _has_bits(file, labels)
    for line, text in _lines(file):
        if _REMARK.match(text):
            continue
        if _VERDICT.fullmatch(text):
            if not _HAS_MODEL.fullmatch(text):
                raise InputError(file.name, line, f"the solver found no model: {quoted(text)}")
            is_from_solver = True
            continue
        if has_bits:
            bits = enumerate(text.split()[-1], unended + 1)
            literals = [variable if bit == "1" else -variable for variable, bit in bits]
        else:
            literals = _numbers(text, file.name, line)
        for literal in literals:
            if not literal:
                ended_at = line if unended > 1 else ended_at  # `1 0` alone is a unit clause
                unended = 0
                continue
            if ended_at:
                problem = f"more literals follow the 0 on line {ended_at}: give one assignment"
                raise InputError(file.name, line, problem)
            unended += 1
            if abs(literal) <= labels.highest:
                reading.entries.append(Entry(literal, file.name, line))
            elif not skip_unknown:
                total = counted(labels.highest, "variable")
                problem = f"there is no variable {abs(literal)}: the formula has {total}"
                raise InputError(file.name, line, problem)
    variables = {abs(entry.wish) for entry in reading.entries if isinstance(entry.wish, int)}
    is_whole = len(variables) >= labels.highest_used  # Z3 writes no 0
    if (is_from_solver or has_bits) and unended and not is_whole:
        sign = "has too few bits for the variables" if has_bits else "does not end in 0"
        problem = f"the model {sign}: is it cut off?"
        if not has_bits and line == unended_line(file.blocks()):  # its last literal may be cut too
            raise InputError(file.name, line, problem)
        reading.doubts.append(Doubt(file.name, line, problem, is_incomplete=True))
    return reading


def _has_bits(file: InputFile, labels: Labels) -> bool:
    """Whether the model is a 0 or a 1 for each variable, as in the MaxSAT Evaluation since 2022."""
    lines = [text for _, text in _lines(file)]
    rows = [text for text in lines if not (_REMARK.match(text) or _VERDICT.fullmatch(text))]
    if not rows or not all(map(_BITS.fullmatch, rows)):
        return False
    words = [row.split()[-1] for row in rows]
    if any(map(_PADDED_BITS.fullmatch, words)):
        return True
    if len(words) > 1 and words[-1] == "0":  # literals, one a line
        return False
    is_from_maxsat = any(text.startswith(("o ", "s optimum")) for text in lines)
    return is_from_maxsat or sum(map(len, words)) in (labels.highest, labels.highest_used)


def _numbers(text: str, source: str, line: int) -> list[int]:
    words = _without_comment(text).removeprefix("v").strip("[]").replace(",", " ").split()
    for word in words:
        if not _NUMBER.fullmatch(word):
            raise InputError(source, line, f"expected a literal, found {quoted(word)}")
    return list(map(int, words))


def _without_comment(text: str) -> str:
    return text.partition(" #")[0].rstrip()

"""Assignments as numbers: a solver's `s` and `v` lines, MiniSat's result file, or a bare list."""

import re

from qxcnf.errors import Doubt, InputError
from qxcnf.formula import MAX_DIGITS
from qxcnf.input.choices.entries import Entry, Reading
from qxcnf.input.source import InputFile, numbered_lines
from qxcnf.labels import Labels
from qxcnf.messages import counted, quoted

_VERDICT = re.compile(r"s\s+[A-Z ]+|SAT|UNSAT|INDET|(UN)?SATISFIABLE")
_HAS_MODEL = re.compile(r"(s\s+)?(SAT|SATISFIABLE|OPTIMUM FOUND)")
_REMARK = re.compile(r"#|c(\s|$)|o\s+[0-9]+$")  # `o` lines give a MaxSAT solver's costs
_NUMBERS = re.compile(r"(v\s|\[)?[-+0-9,\s]*[0-9][,\s]*\]?")
_NUMBER = re.compile(rf"[-+]?[0-9]{{1,{MAX_DIGITS}}}")
_SNIFFED_LENGTH = 1000


def is_solution(file: InputFile, labels: Labels) -> bool:
    """Whether it holds nothing but numbers and a solver's lines, and is no list of labels."""
    lines = [text for _, text in numbered_lines(file.blocks()) if not _REMARK.match(text)]
    if any(_VERDICT.fullmatch(text) and text.startswith("s ") for text in lines):
        return True
    for text in lines:
        start = _without_comment(text[:_SNIFFED_LENGTH]).rstrip("-+")
        if not (_VERDICT.fullmatch(text) or _NUMBERS.fullmatch(start)):
            return False
    is_label = (
        _NUMBER.fullmatch(text) or labels.candidates(text) for text in map(_without_comment, lines)
    )
    return "0" in lines[1:] or not all(is_label)


def read_solution(file: InputFile, labels: Labels, skip_unknown: bool) -> Reading:
    reading = Reading()
    ended_at = 0  # the line of a 0 that ends a model
    unended = 0  # the literals since the last 0
    is_from_solver = False
    for line, text in numbered_lines(file.blocks()):
        if _REMARK.match(text):
            continue
        if _VERDICT.fullmatch(text):
            if not _HAS_MODEL.fullmatch(text):
                raise InputError(file.name, line, f"the solver found no model: {quoted(text)}")
            is_from_solver = True
            continue
        for literal in _numbers(text, file.name, line):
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
    if is_from_solver and unended:
        reading.doubts.append(Doubt(file.name, line, "the model does not end in 0: is it cut off?"))
    return reading


def _numbers(text: str, source: str, line: int) -> list[int]:
    words = _without_comment(text).removeprefix("v").strip("[]").replace(",", " ").split()
    for word in words:
        if not _NUMBER.fullmatch(word):
            raise InputError(source, line, f"expected a literal, found {quoted(word)}")
    return list(map(int, words))


def _without_comment(text: str) -> str:
    return text.partition(" #")[0].rstrip()

"""Saved answers, ours and other extractors'."""

import json
import re
from typing import NamedTuple

from qxcnf.errors import InputError
from qxcnf.formula.constraints import Label
from qxcnf.formula.formula import MAX_DIGITS, Formula
from qxcnf.input.dimacs import tokens
from qxcnf.input.dimacs.parser import parse
from qxcnf.input.linear.detection import is_model
from qxcnf.input.source import lines_of, numbered_lines
from qxcnf.support.messages import quoted

_KINDS = ("mus", "mcs", "mss")
_FIELD = re.compile(r"[c*] (kind|status|clauses):(.*)")
_MAXSAT_LINE = re.compile(r"s OPTIMUM FOUND|v 0[01]+")
_VERDICTS = {"SATISFIABLE": "satisfiable", "UNKNOWN": "unknown"}


class Answer(NamedTuple):
    """A claimed set, in one of three spellings: clauses, indices, or the numbers of `v` lines."""

    kind: str | None = None
    status: str | None = None
    formula: Formula | None = None
    indices: list[int] | None = None
    groups: list[Label] | None = None  # beside the indices
    numbers: list[int] | None = None

    @property
    def is_mus(self) -> bool:
        """Whether it claims to be a MUS, as an answer does that does not say."""
        return self.kind in (None, "mus")

    @property
    def has_set(self) -> bool:
        return any(part is not None for part in (self.formula, self.indices, self.numbers))


def read_answer(
    blocks: list[bytes], source: str, input_format: str | None = None, strict: bool = False
) -> Answer:
    """An answer in any of the formats, told by its first line that is no comment."""
    if is_model(blocks):
        return _read_model(blocks, source)
    fields: dict[str, list[str]] = {"kind": [], "status": [], "clauses": []}
    has_opb_header = False
    for _, text in numbered_lines(blocks):
        has_opb_header = has_opb_header or text.startswith("* #variable=")
        if field := _FIELD.match(text):
            fields[field[1]].append(field[2])
        elif text[0] not in "cC*":
            break
    else:
        text = ""
    stated_kind = "".join(fields["kind"]).strip()
    kind = stated_kind if stated_kind in _KINDS else None
    status = "".join(fields["status"]).strip() or None
    if re.match(r'\{\s*("|\}|$)', text):
        return _read_json(blocks, source)
    if re.match(r"[sv](\s|$)", text):
        return _read_competition(blocks, source, kind)
    if not text and kind and status and not has_opb_header:
        return Answer(kind, status)
    hints = re.findall(rf"\b[0-9]{{1,{MAX_DIGITS}}}\b", " ".join(fields["clauses"]))
    formula = parse(blocks, source, input_format, strict)
    return Answer(kind, status, formula, list(map(int, hints)))


def _read_model(blocks: list[bytes], source: str) -> Answer:
    """Its name ends in the kind and the status."""
    summary = re.search(rb"\(qxcnf: ([\w-]+), ([\w-]+)\)", blocks[0])
    kind, status = (part.decode() for part in summary.groups()) if summary else (None, None)
    kind = kind if kind in _KINDS else None
    if status in ("satisfiable", "unknown", "in-no-mus") and kind != "mss":
        return Answer(kind, status)
    return Answer(kind, status, parse(blocks, source), [])


def _read_json(blocks: list[bytes], source: str) -> Answer:
    try:
        data = json.loads("\n".join(line for block in blocks for line in lines_of(block)))
    except (ValueError, RecursionError) as error:
        problem = f"expected one JSON object ({getattr(error, 'msg', 'too long or too deep')})"
        raise InputError(source, getattr(error, "lineno", None), problem) from None
    if data.get("schema", 1) != 1:
        raise InputError(source, None, "this version of qxcnf reads answers of schema 1")
    indices = data.get("clauses")
    groups = data.get("groups")
    if not isinstance(indices, list) or any(type(index) is not int for index in indices):
        raise InputError(source, None, 'expected "clauses" to be a list of clause indices')
    if not isinstance(groups, list | None) or any(type(g) not in (int, str) for g in groups or ()):
        raise InputError(source, None, 'expected "groups" to be a list of labels')
    kind = data.get("kind")
    status = str(data.get("status"))
    if kind not in (None, *_KINDS):
        raise InputError(source, None, 'expected "kind" to be "mus", "mcs" or "mss"')
    if not indices and status in ("satisfiable", "unknown", "in-no-mus", "too-costly"):
        return Answer(kind, status)
    return Answer(kind, status, indices=indices, groups=groups)


def _read_competition(blocks: list[bytes], source: str, kind: str | None) -> Answer:
    numbers: list[int] = []
    status = None
    last = 0
    ended = False
    for line, text in numbered_lines(blocks):
        first, *words = text.split()
        try:
            if _MAXSAT_LINE.fullmatch(text):
                raise tokens.Malformed("this is a MaxSAT solver's model, and no set of constraints")
            if first == "v":
                numbers += [tokens.number(word, "an index") for word in words]
                if words:
                    ended = numbers[-1] == 0
                if words and ended:
                    numbers.pop()
                last = line
            elif first == "s":
                status = _VERDICTS.get(" ".join(words))
                if status == "satisfiable" and kind != "mss":
                    return Answer(kind, status)  # any v lines are a model
            elif first[0] not in "cC":
                raise tokens.Malformed(f"expected a c, s or v line, found {quoted(first)}")
        except tokens.Malformed as problem:
            raise InputError(source, line, str(problem)) from None
    if not last:
        return Answer(kind, status)
    if not ended:
        raise InputError(source, last, "the v lines do not end in 0: the answer is cut off")
    return Answer(kind, status, numbers=numbers)

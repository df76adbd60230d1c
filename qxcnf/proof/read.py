"""The steps of an LRAT file, in text or in binary, and the names of formats that are not read.

In text, a step is `ID LITERALS 0 HINTS 0` or `ID d IDS 0`. In binary it is
`a ID LITERALS 0 HINTS 0` or `d IDS 0`, where a number n is 2|n| plus 1 if negative, in seven
bits a byte from the lowest.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from qxcnf.errors import InputError
from qxcnf.formula.constraints import Clause
from qxcnf.input.source import InputFile, numbered_lines
from qxcnf.proof.check import Addition, BadProof, Deletion, RatStep, check_proof
from qxcnf.support.messages import quoted

_SNIFFED_STEPS = 100
_MAX_NUMBER_BITS = 140
_BINARY_STEP = re.compile(rb"a([^\0]+)\0([^\0]*)\0|d([^\0]*)\0")
_DRAT_LINE = re.compile(r"(d\s+)?(-?[1-9][0-9]*\s+)*0")
_OTHER_FORMATS = [
    (r"pseudo-Boolean proof", "a VeriPB proof"),
    (r"[oaf]\s+[0-9]", "a FRAT proof"),
    (r"p\s", "a formula"),
    (r"%RUP", "a RUP proof"),
]


def check_proof_file(clauses: Sequence[Clause], file: InputFile) -> None:
    """Check a refutation. Raises BadProof if it is wrong, and InputError if it cannot be read."""
    is_binary = file.data[:1] in (b"a", b"d") and b"\0" in file.data
    try:
        if is_binary:
            check_proof(clauses, _binary_steps(file.data, len(clauses)))
        else:
            check_proof(clauses, text_steps(_step_lines(file)))
    except (BadProof, RatStep) as fault:
        other = _other_binary_format(file.data) if is_binary else _other_text_format(file)
        if other:
            problem = f"this is {other}: only LRAT is read"
        elif isinstance(fault, RatStep):
            problem = f"{fault} is a RAT step: only LRAT whose steps follow by propagation is read"
        else:
            raise
        raise InputError(file.name, None, problem) from None


def text_steps(lines: Iterable[tuple[int, str]]) -> Iterator[Addition | Deletion]:
    for line, text in lines:
        words = text.split()
        is_deletion = words[1:2] == ["d"]
        if is_deletion:
            del words[1]
        try:
            own_id, *numbers = map(int, words)
        except ValueError:
            raise BadProof(f"line {line}: expected a step in LRAT's text format") from None
        if numbers[-1:] != [0] or numbers.count(0) != (1 if is_deletion else 2):
            raise BadProof(f"line {line}: expected 'ID LITERALS 0 HINTS 0' or 'ID d IDS 0'")
        end = numbers.index(0)
        if is_deletion:
            yield Deletion(numbers[:end])
        else:
            yield Addition(f"line {line}", own_id, tuple(numbers[:end]), numbers[end + 1 : -1])


def _step_lines(file: InputFile) -> Iterator[tuple[int, str]]:
    """The lines that are neither comments nor a solver's verdict."""
    for line, text in numbered_lines(file.blocks()):
        if not text.startswith(("c", "s ")):
            yield line, text


def _binary_steps(data: bytes, inputs: int) -> Iterator[Addition | Deletion]:
    ids_are_doubled = _ids_are_doubled(data, inputs)
    offset = 0
    while offset < len(data):
        place = f"byte {offset + 1}"
        step = _BINARY_STEP.match(data, offset)
        if not step:
            raise BadProof(f"{place}: expected a whole step in LRAT's binary format")
        offset = step.end()
        if step[1] is None:
            yield Deletion(_signed(_unsigned(step[3], place)))
            continue
        own_id, *literals = _unsigned(step[1], place)
        if ids_are_doubled:
            own_id //= 2
        hints = _signed(_unsigned(step[2], place))
        yield Addition(place, own_id, tuple(_signed(literals)), hints)


def _ids_are_doubled(data: bytes, inputs: int) -> bool:
    """Whether a step's own id is written like every other number. Some CaDiCaLs write it plain."""
    steps: list[int] = []
    offset = 0
    while len(steps) < _SNIFFED_STEPS and (step := _BINARY_STEP.match(data, offset)):
        offset = step.end()
        if step[1]:
            steps.append(_unsigned(step[1], f"byte {step.start() + 1}")[0])
    return all(own_id % 2 == 0 and own_id // 2 > inputs for own_id in steps)


def _unsigned(data: bytes, place: str) -> list[int]:
    numbers = []
    number = shift = 0
    for byte in data:
        number |= (byte & 0x7F) << shift
        shift += 7
        if byte < 0x80:
            numbers.append(number)
            number = shift = 0
        elif shift > _MAX_NUMBER_BITS:
            break
    if shift:
        raise BadProof(f"{place}: a number does not end")
    return numbers


def _signed(numbers: list[int]) -> list[int]:
    return [-(number // 2) if number % 2 else number // 2 for number in numbers]


def _other_binary_format(data: bytes) -> str | None:
    """In DRAT every 0 ends a step. In LRAT, hints follow the first 0 of an addition."""
    pieces = data.split(b"\0", _SNIFFED_STEPS)[:-1]
    if all(piece[:1] in (b"a", b"d") for piece in pieces):
        return "a binary DRAT proof"
    return None


def _other_text_format(file: InputFile) -> str | None:
    lines = [text[:10_000] for _, text in islice(_step_lines(file), _SNIFFED_STEPS)]
    if not lines:
        return None
    if all(map(_DRAT_LINE.fullmatch, lines)):
        return "a DRAT proof"
    for pattern, name in _OTHER_FORMATS:
        if re.match(pattern, lines[0]):
            return name
    if not lines[0][0].isdigit():
        return f"no proof, but starts with {quoted(lines[0])}"
    return None

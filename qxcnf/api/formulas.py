"""Reading, building and saving a formula."""

import io
import os
from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing
from typing import Any, BinaryIO

from qxcnf.api.warning import warn
from qxcnf.errors import InputError, UsageError
from qxcnf.formula.formula import Formula
from qxcnf.formula.lazy import LazyFormula
from qxcnf.input.cpmpy.encoding import with_clauses
from qxcnf.input.dimacs.parser import parse
from qxcnf.input.objects import built
from qxcnf.input.preparation import Additions, prepare
from qxcnf.input.source import MAX_SIZE, InputFile, blocks_of, read_path, read_stream
from qxcnf.report.formula import formula_text, unportable
from qxcnf.support.saving import Target, cannot_write

Clauses = Iterable[Iterable[int]]
Constraints = Mapping[Any, Any]  # from a label to clauses, or to PySAT's CNF
AnyFormula = Formula | Clauses | Constraints | Any
Path = str | os.PathLike[str]


def read_formula(
    source: Path | bytes | BinaryIO,
    *,
    input_format: str | None = None,
    strict: bool = False,
    max_size: int = MAX_SIZE,
    names: Path | None = None,
    sections: bool = False,
) -> Formula:
    """Read a path, a binary file, or a file's bytes. Warnings go to the formula's `warnings`."""
    name, chunks = _chunks(source, max_size)
    formula = parse(blocks_of(chunks), name, input_format, strict)
    name_map = None if names is None else input_file(names, max_size)
    return _lazy(prepare(formula, Additions(sections=sections, names=name_map), strict))


def build_formula(
    constraints: Constraints | Clauses | Any,
    *,
    background: Constraints | Clauses | Any = (),
    names: Any = None,
    weights: Mapping[Any, Any] | Iterable[Any] | None = None,
) -> Formula:
    """A formula whose members are the labelled constraints, or the plain clauses.

    `names` is PySAT's IDPool or a mapping in either direction. `weights` go by label.
    """
    return _lazy(built(constraints, background, names, weights))


def write_formula(formula: AnyFormula, path: Path) -> None:
    """Save DIMACS or OPB with groups and names, which are read back as the same members."""
    if not isinstance(path, str | os.PathLike):
        raise UsageError(f"expected a path to write to, not {type(path).__name__}")
    given = as_formula(formula)
    if isinstance(given, LazyFormula):  # OPB holds inequalities as they are
        given = given.encoded() if given.skeleton.constraints.atoms else given.skeleton
    data = "".join(formula_text(given)).encode()
    name = os.fsdecode(path)
    try:
        changes = list(_changes(given, parse(blocks_of(deque([data])), name)))
    except InputError as error:
        raise UsageError(
            f"{name} is not written, as it would be refused: {error.problem}"
        ) from None
    if changes:
        more = f", and {len(changes) - 1} more will change" if changes[1:] else ""
        warn(f"{name}: warning: {changes[0]}{more}")
    if problem := unportable(given):
        warn(f"{name}: warning: {problem}")
    try:
        with closing(Target(name)) as target:
            target.stream().write(data)
            target.commit()
    except (OSError, ValueError) as error:
        raise UsageError(cannot_write(name, error)) from None


def _changes(given: Formula, reread: Formula) -> Iterator[str]:
    """The labels and names that a saved formula gives back in another form."""
    for position in map(given.first_clause, range(given.size)):
        label = given.groups.get(position)
        saved = reread.groups.get(reread.starts[given.index(position) - 1])
        if saved != label:
            yield f"the label {label!r} will be read back as {saved!r}"
    for variable, name in given.names.items():
        if reread.names.get(variable) != name:
            yield f"the name {name!r} will be read back as {reread.names.get(variable)!r}"


def as_formula(given: AnyFormula) -> Formula:
    return given if isinstance(given, Formula) else _lazy(built(given))


def _lazy(formula: Formula) -> Formula:
    return LazyFormula(formula, with_clauses) if formula.constraints.is_skeleton else formula


def input_file(source: Path, max_size: int = MAX_SIZE) -> InputFile:
    name, chunks = _chunks(source, max_size)
    return InputFile(name, b"".join(chunks))


def _chunks(source: Path | bytes | BinaryIO, max_size: int) -> tuple[str, deque[bytes]]:
    """The name and the content of a path, of bytes or of an open file."""
    if isinstance(source, str | os.PathLike):
        return os.fsdecode(source), read_path(source, max_size)
    stream = io.BytesIO(source) if isinstance(source, bytes) else source
    if isinstance(stream, io.TextIOBase) or not hasattr(stream, "read"):
        raise UsageError("expected a path, bytes, or a file opened in binary mode")
    name = str(getattr(stream, "name", "<bytes>"))
    return name, read_stream(stream, name, max_size)

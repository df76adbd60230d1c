"""Reading, building and saving a formula."""

import io
import os
import sys
import warnings
from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing
from typing import Any, BinaryIO

from qxcnf.errors import InputError, UsageError
from qxcnf.formula.formula import Formula
from qxcnf.input.by_label import with_kinds, with_origins, with_weights
from qxcnf.input.dimacs.parser import parse
from qxcnf.input.objects import built
from qxcnf.input.preparation import Additions, prepare
from qxcnf.input.source import MAX_SIZE, InputFile, blocks_of, read_path, read_stream
from qxcnf.questions.incomplete import require_whole
from qxcnf.report.formula import formula_text, unportable
from qxcnf.support.saving import Target, cannot_write

Clauses = Iterable[Iterable[int]]
Constraints = Mapping[Any, Any]  # from a label to clauses, or to PySAT's CNF
AnyFormula = Formula | Clauses | Constraints | Any
Path = str | os.PathLike[str]


_PACKAGE = os.path.dirname(os.path.dirname(__file__)) + os.sep


def warn(message: str) -> None:
    """Warn, from the line of the caller's own code."""
    level = 1
    frame = sys._getframe()
    while frame.f_back and frame.f_code.co_filename.startswith(_PACKAGE):
        frame = frame.f_back
        level += 1
    warnings.warn(message, stacklevel=level)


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
    formula = parse(blocks_of(chunks, name), name, input_format, strict)
    name_map = None if names is None else input_file(names, max_size)
    return prepare(formula, Additions(sections=sections, names=name_map), strict)


def build_formula(
    constraints: Constraints | Clauses | Any,
    *,
    background: Constraints | Clauses | Any = (),
    names: Any = None,
    weights: Mapping[Any, Any] | Iterable[Any] | None = None,
    kinds: Mapping[Any, Any] | None = None,
    origins: Mapping[Any, tuple[Path, int]] | None = None,
) -> Formula:
    """A formula of labelled constraints, or of plain clauses.

    `names` is PySAT's IDPool or a mapping in either direction. The other keywords go by label.
    """
    formula = built(constraints, background, names)
    if weights is not None:
        formula = with_weights(formula, constraints, weights)
    if kinds is not None:
        formula = with_kinds(formula, constraints, kinds)
    if origins is not None:
        formula = with_origins(formula, constraints, origins)
    return formula


def write_formula(formula: AnyFormula, path: Path) -> None:
    """Save DIMACS or OPB with groups and names, which are read back as the same constraints."""
    if not isinstance(path, str | os.PathLike):
        raise UsageError(f"expected a path to write to, not {type(path).__name__}")
    given = as_formula(formula)
    require_whole(given)  # the new header would hide that it is not
    if given.has_expressions:
        given = given.encoded()
    data = "".join(formula_text(given)).encode()
    name = os.fsdecode(path)
    try:
        changes = list(_changes(given, parse(blocks_of(deque([data]), name), name)))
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
    for label, saved in zip(
        map(given.label, range(given.size)), map(reread.label, range(reread.size)), strict=False
    ):
        if saved != label:
            yield f"the label {label!r} will be read back as {saved!r}"
    for variable, name in given.naming.names.items():
        if reread.naming.names.get(variable) != name:
            yield f"the name {name!r} will be read back as {reread.naming.names.get(variable)!r}"


def as_formula(given: AnyFormula) -> Formula:
    return given if isinstance(given, Formula) else built(given)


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

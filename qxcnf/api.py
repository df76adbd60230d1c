"""The Python interface: one function to read a formula, and one for each question."""

import io
import os
import warnings
from collections import deque
from collections.abc import Iterable
from functools import partial
from typing import Any, BinaryIO

from qxcnf.derivation import Explanation, Step
from qxcnf.errors import UsageError
from qxcnf.formula import Formula
from qxcnf.input.answers.reading import Answer
from qxcnf.input.claims import member_meant, with_claim
from qxcnf.input.dimacs.parser import parse
from qxcnf.input.objects import formula_from_object, nonzero_integers
from qxcnf.input.preparation import Additions, prepare
from qxcnf.input.source import (
    MAX_SIZE,
    InputFile,
    blocks_of,
    read_path,
    read_stream,
)
from qxcnf.results import Forced, Repair, Result, Verdict
from qxcnf.run.enumeration import Enumeration
from qxcnf.run.forced import ask_forced
from qxcnf.run.questions import ask_mcs, ask_mus, ask_redundant
from qxcnf.run.reasons import FindMus, ask_all, ask_explanation, ask_why, ask_why_redundant
from qxcnf.run.repair import ask_repair
from qxcnf.run.verification import answer_of, ask_verdict
from qxcnf.run.watch import Watch
from qxcnf.state.options import Options, one_of

__all__ = [
    "Enumeration",
    "Explanation",
    "Step",
    "enumerate_sets",
    "explain",
    "explain_all",
    "explain_redundant",
    "find_forced",
    "find_mcs",
    "find_mus",
    "find_redundant",
    "read_formula",
    "repair_choices",
    "verify_answer",
]

Clauses = Iterable[Iterable[int]]
Path = str | os.PathLike[str]
Paths = Path | list[Path] | tuple[Path, ...]
Selection = Iterable[int | str] | int | str


def read_formula(
    source: Path | bytes | BinaryIO,
    *,
    input_format: str | None = None,
    strict: bool = False,
    max_size: int = MAX_SIZE,
    names: Path | None = None,
) -> Formula:
    """Read a path, a binary file, or a file's bytes. Warnings go to the formula's `warnings`."""
    name, chunks = _chunks(source, max_size)
    formula = parse(blocks_of(chunks), name, input_format, strict)
    if names is None:
        return formula
    return prepare(formula, Additions(names=_file(names, max_size)), strict)


def _chunks(source: Path | bytes | BinaryIO, max_size: int) -> tuple[str, deque[bytes]]:
    """The name and the content of a path, of bytes or of an open file."""
    if isinstance(source, str | os.PathLike):
        return os.fsdecode(source), read_path(source, max_size)
    stream = io.BytesIO(source) if isinstance(source, bytes) else source
    if isinstance(stream, io.TextIOBase) or not hasattr(stream, "read"):
        raise UsageError("expected a path, bytes, or a file opened in binary mode")
    name = str(getattr(stream, "name", "<bytes>"))
    return name, read_stream(stream, name, max_size)


def _file(source: Path, max_size: int = MAX_SIZE) -> InputFile:
    name, chunks = _chunks(source, max_size)
    return InputFile(name, b"".join(chunks))


def find_mus(
    formula: Formula | Clauses | Any,
    *,
    mode: str = "fast",
    split: str | float = "half",
    solver: str = "auto",
    jobs: int = 1,
    timeout: float | None = None,
    background: Selection = (),
    assume: Selection = (),
    choose: Selection = (),
    choices: Paths | None = None,
) -> Result:
    """One minimal unsatisfiable subset, as from `qxcnf mus`."""
    watch = Watch(timeout)
    options = Options(mode, str(split), solver, jobs)
    return ask_mus(_prepared(formula, background, assume, choose, choices), options, watch).result


def explain(
    formula: Formula | Clauses | Any,
    *,
    mode: str = "fast",
    split: str | float = "half",
    solver: str = "auto",
    jobs: int = 1,
    timeout: float | None = None,
    background: Selection = (),
    assume: Selection = (),
    choose: Selection = (),
    choices: Paths | None = None,
    why: int | str | None = None,
) -> Explanation:
    """A MUS and the derivation of its contradiction, as from `qxcnf explain`."""
    watch = Watch(timeout)
    find = _mus_finder(Options(mode, str(split), solver, jobs), watch)
    prepared = _prepared(formula, background, assume, choose, choices)
    if why is None:
        return ask_explanation(prepared, find(prepared), watch)
    doubted, claim = with_claim(prepared, str(why), strict=False)
    for warning in doubted.warnings[len(prepared.warnings) :]:
        warnings.warn(warning, stacklevel=2)
    return ask_why(prepared, claim, find, watch).explanation


def explain_all(
    formula: Formula | Clauses | Any,
    *,
    mode: str = "fast",
    split: str | float = "half",
    solver: str = "auto",
    jobs: int = 1,
    timeout: float | None = None,
    background: Selection = (),
    assume: Selection = (),
    choose: Selection = (),
    choices: Paths | None = None,
) -> list[Explanation]:
    """Conflicts that share no member. If stopped, the last item's result says so."""
    watch = Watch(timeout)
    find = _mus_finder(Options(mode, str(split), solver, jobs), watch)
    found = ask_all(_prepared(formula, background, assume, choose, choices), find, watch)
    return [each for each in found if each.result.status != "satisfiable"]


def find_forced(
    formula: Formula | Clauses | Any,
    *,
    solver: str = "auto",
    timeout: float | None = None,
    background: Selection = (),
    assume: Selection = (),
    choose: Selection = (),
    choices: Paths | None = None,
    with_helpers: bool = False,
) -> Forced:
    """The variables that have only one possible value, as from `qxcnf forced`."""
    watch = Watch(timeout)
    prepared = _prepared(formula, background, assume, choose, choices)
    return ask_forced(prepared, Options(solver=solver), watch, with_helpers)


def find_redundant(
    formula: Formula | Clauses | Any,
    *,
    split: str | float = "half",
    solver: str = "auto",
    timeout: float | None = None,
    background: Selection = (),
    assume: Selection = (),
    choose: Selection = (),
    choices: Paths | None = None,
) -> Result:
    """The members that add nothing, as from `qxcnf redundant`."""
    watch = Watch(timeout)
    prepared = _prepared(formula, background, assume, choose, choices)
    return ask_redundant(prepared, Options(split=str(split), solver=solver), watch)


def explain_redundant(
    formula: Formula | Clauses | Any,
    member: int | str,
    *,
    solver: str = "auto",
    timeout: float | None = None,
    background: Selection = (),
    assume: Selection = (),
    choose: Selection = (),
    choices: Paths | None = None,
) -> list[Explanation]:
    """Why the others imply each clause of a member, as from `qxcnf redundant --why`."""
    watch = Watch(timeout)
    find = _mus_finder(Options(solver=solver), watch)
    prepared = _prepared(formula, background, assume, choose, choices)
    found = ask_why_redundant(prepared, member_meant(prepared, str(member)), find, watch)
    return [explanation for _, explanation in found]


def repair_choices(
    formula: Formula | Clauses | Any,
    choices: Path,
    *,
    mode: str = "fast",
    split: str | float = "half",
    solver: str = "auto",
    timeout: float | None = None,
    background: Selection = (),
    assume: Selection = (),
    choose: Selection = (),
) -> Repair:
    """The bytes of a repaired choice file, as from `qxcnf mcs --repaired --format config`."""
    watch = Watch(timeout)
    options = Options(mode, str(split), solver)
    files = _files(choices)
    prepared = _prepared(formula, background, assume, choose, files)
    find = partial(ask_mcs, options=options, watch=watch)
    return ask_repair(prepared, [*_listed(choose), *files], find, options, watch)


def find_mcs(
    formula: Formula | Clauses | Any,
    *,
    mode: str = "fast",
    split: str | float = "half",
    solver: str = "auto",
    timeout: float | None = None,
    background: Selection = (),
    assume: Selection = (),
    choose: Selection = (),
    choices: Paths | None = None,
) -> Result:
    """One minimal correction subset, as from `qxcnf mcs`."""
    watch = Watch(timeout)
    options = Options(mode, str(split), solver)
    return ask_mcs(_prepared(formula, background, assume, choose, choices), options, watch)


def enumerate_sets(
    formula: Formula | Clauses | Any,
    *,
    kind: str = "both",
    limit: int | None = None,
    split: str | float = "half",
    solver: str = "auto",
    timeout: float | None = None,
    background: Selection = (),
    assume: Selection = (),
    choose: Selection = (),
    choices: Paths | None = None,
    jobs: int = 1,
) -> Enumeration:
    """An iterator over all MUSes and MCSes, as from `qxcnf enumerate`."""
    watch = Watch(timeout)
    options = Options(split=str(split), solver=solver, jobs=jobs)
    return Enumeration(
        _prepared(formula, background, assume, choose, choices), options, kind, limit, watch
    )


def verify_answer(
    formula: Formula | Clauses | Any,
    answer: Result | Iterable[int],
    *,
    kind: str = "mus",
    solver: str = "auto",
    timeout: float | None = None,
    background: Selection = (),
    assume: Selection = (),
    choose: Selection = (),
    choices: Paths | None = None,
) -> Verdict:
    """Check a result, or clause indices that claim to be a set of this `kind`."""
    one_of("kind", kind, ("mus", "mcs"))
    if isinstance(answer, Result):
        claim = answer_of(answer)
    else:
        claim = Answer(kind, indices=list(nonzero_integers(answer, "the answer")))
    prepared = _prepared(formula, background, assume, choose, choices)
    return ask_verdict(prepared, claim, Options(solver=solver), Watch(timeout))


def _mus_finder(options: Options, watch: Watch) -> FindMus:
    return lambda formula: ask_mus(formula, options, watch).result


def _prepared(
    given: Any,
    background: Selection,
    assume: Selection,
    choose: Selection,
    choices: Paths | list[InputFile] | None,
) -> Formula:
    """The formula of a question. What the keywords give cause to warn of becomes a UserWarning."""
    formula = given if isinstance(given, Formula) else formula_from_object(given)
    additions = Additions(
        background=_listed(background),
        assumptions=_listed(assume),
        choices=[*_listed(choose), *_files(choices)],
    )
    prepared = prepare(formula, additions, strict=False)
    for warning in prepared.warnings[len(formula.warnings) :]:
        warnings.warn(warning, stacklevel=3)
    return prepared


def _files(paths: Paths | list[InputFile] | None) -> list[InputFile]:
    if paths is None:
        return []
    if isinstance(paths, list | tuple):
        return [path if isinstance(path, InputFile) else _file(path) for path in paths]
    return [_file(paths)]


def _listed(selection: Selection) -> list[int | str]:
    if isinstance(selection, Iterable) and not isinstance(selection, str):
        return list(selection)
    return [selection]

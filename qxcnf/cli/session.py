"""What every command needs around its search: signals, a deadline, input, output, messages."""

import signal
import sys
import threading
import time
from collections.abc import Callable
from contextlib import ExitStack, closing
from types import TracebackType
from typing import TypeVar

from qxcnf.cli.output import Output, say
from qxcnf.cli.progress import ProgressBar
from qxcnf.errors import InputError, UsageError
from qxcnf.formula import Formula, formula_of
from qxcnf.input.background import assume, move_to_background
from qxcnf.input.dimacs.parser import parse
from qxcnf.input.source import load, load_path
from qxcnf.run.watch import POLL_SECONDS, Watch

T = TypeVar("T")

STDIN = "<stdin>"


def name_of(path: str) -> str:
    return STDIN if path == "-" else path


class Session:
    def __init__(
        self,
        choices: list[tuple[bool, str]],  # each a file or a literal
        names: str | None,
        assume: tuple[str, ...],
        background: tuple[str, ...],
        background_file: tuple[str, ...],
        input_format: str | None,
        strict: bool,
        max_size: int,
        timeout: float | None,
        output: str | None,
        quiet: bool,
    ) -> None:
        self._assumptions, self._moved, self._files = assume, background, background_file
        self.input_format, self.strict, self._max_size = input_format, strict, max_size
        self._choices, self._names, self._quiet = choices, names, quiet
        self.watch, self.output = Watch(timeout), Output(output)
        self._bar = ProgressBar()
        self._cleanup = ExitStack()
        self._signalled: float | None = None
        self._inputs: list[str] = []
        self._loaded: dict[str, list[bytes]] = {}
        self.keep_target = False
        self.proof: Output | None = None

    def __enter__(self) -> "Session":
        for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"):
            number = getattr(signal, name, None)
            # Under nohup a hang-up must stay ignored.
            if number and (name != "SIGHUP" or signal.getsignal(number) != signal.SIG_IGN):
                self._cleanup.callback(signal.signal, number, signal.signal(number, self._stop))
        self._cleanup.enter_context(closing(self.output))
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        with self._cleanup:
            self.hide_progress()
            if kind is None and not self.keep_target:
                self.output.commit()

    def _stop(self, *_: object) -> None:
        """A signal asks for the answer so far. Another, if that is slow to come, gives up on it."""
        self.watch.expire()
        self._signalled = self._signalled or time.monotonic()
        if time.monotonic() - self._signalled > 1:
            raise KeyboardInterrupt

    def show_progress(self) -> None:
        if not self._quiet and sys.stderr and sys.stderr.isatty():
            self.watch.on_tick = self._bar.update

    def hide_progress(self) -> None:
        if self.watch.on_tick:
            self._bar.clear()

    def remark(self, message: str | None) -> None:
        if message and not self._quiet:
            self.hide_progress()
            say(message)

    def replaces_input(self) -> bool:
        return any(map(self.output.is_file, self._inputs))

    def read(self, path: str) -> Formula:
        """The formula with its background. If time runs out first, an empty one, never searched."""
        formula = self.in_time(
            lambda: self.completed(
                parse(self.load(path), name_of(path), self.input_format, self.strict)
            )
        )
        return self.warned(formula) if formula else formula_of([])

    def load(self, path: str) -> list[bytes]:
        if path == "-" and "-" in self._inputs:
            raise UsageError("standard input can be read only once: name the other files")
        if self.proof and self.proof.is_file(path):
            raise UsageError(f"--proof would replace the input {name_of(path)}")
        self._inputs.append(path)
        if path != "-":
            return load_path(path, self._max_size)
        if sys.stdin is None:
            raise InputError(STDIN, None, "it is closed")
        if sys.stdin.isatty():
            self.remark("reading the formula from the terminal; Ctrl-D ends it")
        with open(sys.stdin.fileno(), "rb", buffering=0, closefd=False) as stream:
            return load(stream, STDIN, self._max_size)

    def completed(self, formula: Formula) -> Formula:
        """Apply --background, --background-file, --names, --assume and the choices."""
        formula = move_to_background(formula, self._moved)
        for path in self._files:
            other = parse(self._shared(path), name_of(path), None, self.strict)
            formula = formula.with_background(other, name_of(path))
        if self._names is not None:
            from qxcnf.input.names.maps import with_names

            blocks = self._shared(self._names)
            formula = with_names(formula, blocks, name_of(self._names), self.strict)
        formula = assume(formula, self._assumptions)
        if not self._choices:
            return formula
        from qxcnf.input.choices.members import ChoiceFile, with_choices

        given = [
            ChoiceFile(self._shared(x), name_of(x)) if is_file else x
            for is_file, x in self._choices
        ]
        return with_choices(formula, given, self.strict)

    def _shared(self, path: str) -> list[bytes]:
        """A file that every formula of the run needs. It may be a pipe, so it is read once."""
        if path not in self._loaded:
            self._loaded[path] = self.load(path)
        return self._loaded[path]

    def warned(self, formula: Formula) -> Formula:
        for warning in formula.warnings:
            self.remark(warning)
        return formula

    def in_time(self, work: Callable[[], T]) -> T | None:
        """Do the reading in a thread, so that a stalled pipe cannot outlast the watch."""
        results: list[T] = []
        errors: list[BaseException] = []

        def attempt() -> None:
            try:
                results.append(work())
            except MemoryError:
                errors.append(MemoryError())  # a fresh one holds on to nothing that was read
            except Exception as error:
                errors.append(error)

        thread = threading.Thread(target=attempt, daemon=True)
        thread.start()
        while thread.is_alive() and not self.watch.expired:
            thread.join(POLL_SECONDS)
        if errors:
            raise errors[0]
        return results[0] if results else None

"""What every command needs around its search: signals, a deadline, input, output, messages."""

import os
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable
from contextlib import ExitStack, closing, suppress
from types import TracebackType
from typing import NamedTuple, TypeVar

from qxcnf.cli.exits import PipeClosed
from qxcnf.cli.output import STDIN, Input, Output, in_flags, name_of, replaces_input, say
from qxcnf.errors import Doubt, InputError, SearchError, UsageError
from qxcnf.formula.formula import Formula, formula_of
from qxcnf.input.dimacs.parser import parse
from qxcnf.input.preparation import Additions, prepare
from qxcnf.input.source import InputFile, blocks_of, numbered_lines, read_path, read_stream
from qxcnf.process.launch import wait_until_gone
from qxcnf.process.watch import POLL_SECONDS, Watch
from qxcnf.questions.solver_choice import for_solver

T = TypeVar("T")


_DELAY_SECONDS = 1
_BAR = 24


def members_settled(settled: int, left: int) -> str:
    if not left:
        return "searching"
    bar = "#" * (_BAR * settled // left)
    return f"[{bar:.<{_BAR}}] {settled} of {left} settled"


class ProgressBar:
    """One line on standard error, which must be a terminal."""

    def __init__(self) -> None:
        self._started = time.monotonic()
        self._shown = ""

    def update(self, found: str) -> None:
        seconds = time.monotonic() - self._started
        if seconds >= _DELAY_SECONDS:
            self._show(f"{found}, {seconds:.0f} s")

    def clear(self) -> None:
        self._show("")

    def _show(self, line: str) -> None:
        with suppress(OSError):
            line = line[: (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1]
            if line != self._shown:
                sys.stderr.write(f"\r{line:<{len(self._shown)}}\r")
                sys.stderr.flush()
                self._shown = line


class ChoiceArgument(NamedTuple):
    """The value of one --choose, or of one --choices."""

    text: str
    is_path: bool


class Session:
    """One run of a command. It takes the options that all commands share.

    `-o` may name only the input whose parameter is `replaceable`. That file stays as it is unless
    the command sets `has_replacement`.
    """

    def __init__(
        self,
        inputs: list[Input],
        choices: list[ChoiceArgument],
        names: str | None,
        assume: tuple[str, ...],
        assume_file: tuple[str, ...],
        sections: bool,
        helpers: tuple[str, ...],
        background: tuple[str, ...],
        background_file: tuple[str, ...],
        input_format: str | None,
        strict: bool,
        max_size: int,
        timeout: float | None,
        output: str | None,
        verbose: bool,
        quiet: bool,
        replaceable: str | None = None,
    ) -> None:
        self._choices = choices
        self._names = names
        self._assumptions = assume
        self._assumption_files = assume_file
        self._sections = sections
        self._helpers = helpers
        self._background = background
        self._background_files = background_file
        self.input_format = input_format
        self.strict = strict
        self._max_size = max_size
        self._quiet = quiet
        self.watch = Watch(timeout, on_warning=self.remark)
        if verbose:
            self.watch.on_log = self._log
        self.inputs = inputs
        self.output = Output(output)
        self.outputs = [self.output]  # with those of a proof and a solution
        is_replaced = replaces_input(self.output, "-o", inputs, replaceable)
        self.replaced_input = output if is_replaced else None
        self._bar = ProgressBar()
        self._cleanup = ExitStack()
        self._signalled: float | None = None
        self.has_read_stdin = False
        self._files: dict[str, InputFile] = {}
        self.has_replacement = False
        self.keep_target = False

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
            if error and self.watch.on_log:
                _print_traceback(error)
            if kind is not None or self.keep_target:
                return
            if self.replaced_input and not self.has_replacement:
                self.remark(
                    "there is no finished set to write, so the input file is left as it was"
                )
            else:
                self.output.commit()

    def _stop(self, *_: object) -> None:
        """A signal asks for the answer so far. Another, if that is slow to come, gives up on it."""
        self.watch.expire()
        self._signalled = self._signalled or time.monotonic()
        if time.monotonic() - self._signalled > 1:
            raise KeyboardInterrupt

    @property
    def is_watched(self) -> bool:
        """Whether remarks go to a terminal."""
        return not self._quiet and bool(sys.stderr) and sys.stderr.isatty()

    def show_progress(self, found: Callable[[int, int], str] = members_settled) -> None:
        """`found` puts the members settled and the members left into words."""
        if self.is_watched:
            self.watch.on_tick = lambda settled, left: self._bar.update(found(settled, left))

    def send(self, text: str) -> None:
        """Write a part of the result while the search goes on."""
        if self.watch.on_tick and self.output.is_terminal:
            self._bar.clear()
        self.output.send(text)

    def _log(self, line: str) -> None:
        self.hide_progress()
        say(line)

    def hide_progress(self) -> None:
        if self.watch.on_tick:
            self._bar.clear()

    def remark(self, message: str | None) -> None:
        if message and not self._quiet:
            self.hide_progress()
            say(message)

    def remark_on(self, message: str | None, output_format: str) -> None:
        """Say what text would have said, unless that text is on standard output already."""
        if output_format != "text" or not self.output.is_standard:
            self.remark(message)

    def read(
        self, path: str, solver: str, needs_clauses: str = "", may_pack: bool = False
    ) -> Formula:
        """The formula with its background. If time runs out first, an empty one, never searched.

        `needs_clauses` names the question, if only a SAT solver answers it. `may_pack` says that
        the search starts by trimming, so that a large formula is read only once or twice.
        """

        def read_and_prepare() -> Formula:
            formula = parse(
                self.blocks(path), name_of(path), self.input_format, self.strict, may_pack
            )
            return for_solver(self.prepared(formula), solver, self.watch, needs_clauses)

        started = time.perf_counter()
        formula = self.in_time(read_and_prepare)
        if formula is None:
            return formula_of([])
        if self.watch.on_log:
            self.watch.log(f"reading {name_of(path)}", started, formula.summary)
        return self.warned(formula)

    @property
    def has_choices(self) -> bool:
        return bool(self._choices)

    def prepared(self, formula: Formula, skip_unknown_choices: bool = False) -> Formula:
        additions = self.additions()
        if formula.content.frame is None and not formula.provenance.objects:
            return prepare(formula, additions, self.strict, skip_unknown_choices)
        from qxcnf.input.wishes import Wishes  # for the values of integers

        wishes = Wishes(formula)
        wishes.take_values(additions)
        extended = prepare(
            wishes.with_spare_variables(), additions, self.strict, skip_unknown_choices
        )
        return wishes.without_spare_variables(extended)

    def additions(self) -> Additions:
        return Additions(
            sections=self._sections,
            background=self._background,
            background_files=[self.file(path) for path in self._background_files],
            names=None if self._names is None else self.file(self._names),
            helpers=self._helpers,
            assumptions=self._assumptions,
            assumption_files=[self.file(path) for path in self._assumption_files],
            choices=[self.file(text) if is_path else text for text, is_path in self._choices],
        )

    def blocks(self, path: str) -> list[bytes]:
        return blocks_of(self._chunks(path), name_of(path))

    def lines_of(self, path: str) -> Iterable[tuple[int, str]]:
        return numbered_lines(self.blocks(path))

    def file(self, path: str) -> InputFile:
        """A file that goes with every formula of the run. It may be a pipe, so it is read once."""
        if path not in self._files:
            self._files[path] = InputFile(name_of(path), b"".join(self._chunks(path)))
        return self._files[path]

    def _chunks(self, path: str) -> deque[bytes]:
        if path != "-":
            return read_path(path, self._max_size)
        if self.has_read_stdin:
            raise UsageError("standard input can be read only once: name the other files")
        self.has_read_stdin = True
        if sys.stdin is None:
            raise InputError(STDIN, None, "it is closed")
        if sys.stdin.isatty():
            self.remark("reading the formula from the terminal; Ctrl-D ends it")
        with open(sys.stdin.fileno(), "rb", buffering=0, closefd=False) as stream:
            return read_stream(stream, STDIN, self._max_size)

    def warned(self, formula: Formula) -> Formula:
        self.warn_of(formula.provenance.doubts)
        return formula

    def warn_of(self, doubts: Iterable[Doubt]) -> None:
        for doubt in doubts:
            self.remark(in_flags(doubt.error("warning: ").parts))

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
        if not thread.is_alive():
            wait_until_gone(thread)
        if errors:
            raise errors[0]
        return results[0] if results else None


def _print_traceback(error: BaseException) -> None:
    """Show where a fault arose. Bad input, a signal and a closed pipe are none."""
    if not isinstance(error, Exception) or isinstance(error, InputError | UsageError | PipeClosed):
        return
    from traceback import format_exception

    in_child = error.child_traceback if isinstance(error, SearchError) else ""
    for line in (in_child or "".join(format_exception(error))).splitlines():
        say(line)

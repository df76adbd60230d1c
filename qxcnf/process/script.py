"""Running a user's script under the recorder, and what became of it."""

import json
import os
import pickle
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

from qxcnf import recorder
from qxcnf.errors import Keyword, UsageError
from qxcnf.process.watch import Watch
from qxcnf.recorder.data import EVENTS, RECORDING, Request

_POLL_SECONDS = 0.01
_GRACE_SECONDS = 0.5  # in which a script that Ctrl-C has reached may clean up
_TOOL_MARKS = ("pipx_metadata.json", "uv-receipt.toml")  # of an environment for one tool
_PROGRAM = "Scripts/python.exe" if os.name == "nt" else "bin/python"


class SolveCall(NamedTuple):
    file: str
    line: int
    verdict: bool | None = None  # whether it had a solution
    has_returned: bool = False


@dataclass
class ScriptRun:
    python: str
    solves: list[SolveCall] = field(default_factory=list)
    modules: list[str] = field(default_factory=list)  # the paths of the user's own
    recording: tuple[Any, ...] | None = None
    ends_an_enumeration: bool = False
    is_stopped: bool = False
    exit_code: int = 0
    error: str = ""  # the class of the exception that ended it
    missing_module: str = ""
    is_written: bool = False  # the recording is on disk, and whole
    unwritten: str = ""  # why there is no recording

    @property
    def is_finished(self) -> bool:
        """Whether it ended by itself, after a solve that returned."""
        return not self.is_stopped and bool(self.solves) and self.solves[-1].has_returned

    @property
    def ends_in_a_conflict(self) -> bool:
        return (
            self.is_finished and self.solves[-1].verdict is False and not self.ends_an_enumeration
        )

    def take(self, event: str, *details: Any) -> None:
        if event == "solve":
            self.solves.append(SolveCall(*details))
        elif event == "verdict":  # under threads, it need not be of the last call
            waiting = (
                at for at in reversed(range(len(self.solves))) if not self.solves[at].has_returned
            )
            at = next(waiting)
            self.solves[at] = self.solves[at]._replace(verdict=details[0], has_returned=True)
        elif event == "module":
            self.modules.append(details[0])
        elif event == "enumeration":
            self.ends_an_enumeration = True
        elif event == "failure":
            self.error = details[0]
            self.missing_module = details[1] if self.error == "ModuleNotFoundError" else ""
        elif event == "written":
            self.is_written = True
        elif event == "unwritten":
            self.unwritten = details[0]
        elif event == "library":  # it loads here while the script runs
            with suppress(ImportError):
                import_module(details[0])


def default_python(script: str) -> str:
    """That of the active environment. Else it is our own, unless that is only for qxcnf."""
    on_path = shutil.which("python") or shutil.which("python3")
    active = os.environ.get("VIRTUAL_ENV")
    if active and Path(active, _PROGRAM).exists():
        return str(Path(active, _PROGRAM))
    if on_path and Path(on_path).parent.with_name("pyvenv.cfg").exists():
        return on_path
    if not any(Path(sys.prefix, mark).exists() for mark in _TOOL_MARKS):
        return sys.executable
    nearby = (Path(folder, ".venv", _PROGRAM) for folder in (Path(script).parent, Path.cwd()))
    return next((str(path) for path in nearby if path.exists()), on_path or sys.executable)


def run_script(python: str, command: Sequence[str], request: Request, watch: Watch) -> ScriptRun:
    """`command` is the script with its arguments. Its standard output joins standard error."""
    run = ScriptRun(python)
    start = os.path.join(os.path.dirname(recorder.__file__), "start.py")
    with tempfile.TemporaryDirectory(prefix="qxcnf-") as folder:
        asked = json.dumps(request._replace(folder=folder))
        with open(os.path.join(folder, EVENTS), "a+b") as events:
            output = sys.stderr or subprocess.DEVNULL
            try:
                process = subprocess.Popen([python, start, asked, *command], stdout=output)
            except OSError as error:
                problem = f": cannot run {python}: {error.strerror}"
                raise UsageError(Keyword("python"), problem) from None
            try:
                _follow(process, events, run, watch)
            finally:
                process.kill()
                run.exit_code = process.wait()
        if run.is_written and not run.is_stopped:
            run.recording = pickle.loads(Path(folder, RECORDING).read_bytes())
    return run


def _follow(process: "subprocess.Popen[bytes]", events: Any, run: ScriptRun, watch: Watch) -> None:
    """Take in the events until the script is over."""
    unread = b""
    while True:
        with suppress(subprocess.TimeoutExpired):
            process.wait(_POLL_SECONDS)
        is_over = process.returncode is not None
        run.is_stopped = watch.expired
        *lines, unread = (unread + events.read()).split(b"\n")
        for event, *details in map(json.loads, lines):
            run.take(event, *details)
        if run.is_stopped:
            with suppress(subprocess.TimeoutExpired):
                process.wait(_GRACE_SECONDS)
        if is_over or run.is_stopped:
            return

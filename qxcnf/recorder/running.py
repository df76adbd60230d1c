"""Running a script or a module as `python` does."""

import atexit
import json
import os
import runpy
import sys
from importlib.machinery import SourceFileLoader
from traceback import walk_tb
from types import ModuleType, TracebackType

from . import importing, places, solves
from .data import Request


def main(arguments: list[str], extends_path: bool) -> None:
    """The arguments are the request, the script, and the script's own."""
    request = Request(*json.loads(arguments[0]))
    target = arguments[1]
    sys.argv = arguments[1:]
    if extends_path:
        folder = os.getcwd() if request.is_module else os.path.dirname(os.path.realpath(target))
        sys.path.insert(0, folder)
    solves.start(request)
    atexit.register(solves.finish)  # it comes after the script's own, and after its threads
    _finish_before_exit()
    importing.install(target.partition(".")[0] if request.is_module else "")
    module = sys.modules["__main__"] = ModuleType("__main__")
    vars(module).update(__builtins__=sys.modules["builtins"])
    if sys.version_info < (3, 14):
        module.__annotations__ = {}
    try:
        if request.is_module:
            runpy._run_module_as_main(target)  # type: ignore[attr-defined]
        else:
            path = os.path.abspath(target)
            loader = SourceFileLoader("__main__", path)
            vars(module).update(__file__=path, __cached__=None, __loader__=loader)
            exec(importing.compiled(path), vars(module))
    except SystemExit:
        raise
    except BaseException as error:
        solves.tell("failure", type(error).__name__, getattr(error, "name", None))
        _hide_recorder(error)
        sys.excepthook(type(error), error, error.__traceback__)
        sys.exit(1)


def _finish_before_exit() -> None:
    exit_at_once = os._exit

    def finish_and_exit(status: int) -> None:
        solves.finish()
        exit_at_once(status)

    os._exit = finish_and_exit  # type: ignore[assignment]


def _hide_recorder(error: BaseException | None) -> None:
    """Take our frames out of the tracebacks of an error and its causes."""
    seen = set()
    while error is not None and id(error) not in seen:
        seen.add(id(error))
        entries = []
        entry = error.__traceback__
        for frame, _ in walk_tb(entry):
            assert entry
            is_import = frame.f_code.co_filename.startswith("<frozen importlib")
            if not (places.is_ours(frame) or is_import):
                entries.append(entry)
            entry = entry.tb_next
        error.__traceback__ = None
        for entry in reversed(entries):
            error.__traceback__ = TracebackType(
                error.__traceback__, entry.tb_frame, entry.tb_lasti, entry.tb_lineno
            )
        error = error.__cause__ or error.__context__

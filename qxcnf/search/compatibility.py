"""Whether the installed PySAT can be called privately, and running a task if it cannot."""

from collections.abc import Callable

from qxcnf.sat import start
from qxcnf.state.board import Board


def untested_release() -> str | None:
    return None if start.VERSION in start.TESTED_VERSIONS else start.VERSION


def probe(_board: Board) -> bool:
    from qxcnf.sat.probe import private_calls_work

    return private_calls_work()


def on_public_classes(task: Callable[[Board], object], board: Board) -> object:
    start.use_public_classes()
    return task(board)

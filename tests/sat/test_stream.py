import os
import sys
from types import SimpleNamespace

import pytest

from qxcnf.solvers.sat import proof, stream
from qxcnf.solvers.sat.native import Native
from qxcnf.solvers.tally import Tally
from qxcnf.tuning import Backend
from tests.strategies import pigeonhole


@pytest.mark.skipif(sys.platform != "linux", reason="buffered on Linux alone")
def test_lines_wait_in_the_buffer_and_none_stays_behind(tmp_path):
    path = tmp_path / "proof"
    solver = Native(Backend("cadical195", proof.FORMAT))
    with open(path, "w+b") as file, stream.tracing(solver, file) as handle:
        with stream.buffered(handle):
            solver.add_clauses([(1,), (-1, 2)])
            assert os.path.getsize(path) == 0
        written = os.path.getsize(path)
        solver.add_clauses([(-2, 3)])
        assert 0 < written < os.path.getsize(path)


def test_the_core_is_the_same_without_ctypes(monkeypatch):
    def refutation():
        stream._c_library.cache_clear()
        return proof.refute([(99,), *pigeonhole(7)], Backend("cadical195", {}), Tally()).core()

    expected = refutation()
    monkeypatch.setitem(sys.modules, "ctypes", None)
    assert refutation() == expected and 0 not in expected
    stream._c_library.cache_clear()


def test_a_proof_closes_its_stream(monkeypatch):
    """Windows has room for 512 streams. Elsewhere a stream that stays open only takes memory."""
    closed = []
    library = stream._c_library()
    spy = SimpleNamespace(
        setvbuf=library.setvbuf, fclose=lambda p: closed.append(library.fclose(p))
    )
    monkeypatch.setattr(stream, "_c_library", lambda: spy)
    for _ in range(600):
        assert proof.refute([(1,), (-1,)], Backend("cadical195", {}), Tally()).core()
    assert closed == [0] * 600

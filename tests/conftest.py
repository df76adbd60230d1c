import compileall
import gc
import math
import os
import pickle
from collections import Counter
from collections.abc import Iterator

import pytest
from hypothesis import HealthCheck, settings

from qxcnf.process.supervisor import Supervisor
from qxcnf.search import predicates
from qxcnf.search.mus import sweep, trim
from qxcnf.solvers.sat import solver as wrapping
from tests import warm

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=100,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_configure(config):
    # Under PYTHONDONTWRITEBYTECODE, each of some thousand commands would compile the package anew.
    compileall.compile_dir(config.rootpath / "qxcnf", quiet=1)
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    warm.import_everything()  # or else each forked search imports what it needs


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """A process that has imported CPMpy or Z3 forks slowly, so those tests go last, in one."""
    for item in items:
        if item.get_closest_marker("large_import"):
            item.add_marker(pytest.mark.xdist_group("large import"))
    items.sort(key=lambda item: item.get_closest_marker("large_import") is not None)
    gc.freeze()


@pytest.fixture
def in_process(monkeypatch):
    """Run searches without a child, for tests that make thousands: forking pytest is slow.

    Items are still pickled. A search with workers, a limit or a log keeps its processes.
    """
    in_children = Supervisor._run

    def run(self, tasks):
        is_limited = self._watch._deadline < math.inf or self._watch.effort is not None
        if len(tasks) > 1 or is_limited or self._watch.on_log:
            yield from in_children(self, tasks)
            return
        outcome = tasks[0](self.board)
        for item in outcome if isinstance(outcome, Iterator) else [outcome]:
            yield pickle.loads(pickle.dumps(item))
        self.finished = True

    monkeypatch.setattr(Supervisor, "_run", run)


@pytest.fixture
def reached(monkeypatch):
    """Counts the uses of each technique."""
    counts = Counter()

    def spy(module, name, label, measure=lambda outcome: 1):
        original = getattr(module, name)

        def wrapper(*arguments, **keywords):
            outcome = original(*arguments, **keywords)
            counts[label] += measure(outcome)
            return outcome

        monkeypatch.setattr(module, name, wrapper)

    spy(trim, "refute", "proofs")
    spy(trim, "_by_selectors", "fallbacks")
    spy(sweep, "rotate", "rotated in a sweep", lambda marked: len(marked) - 1)
    spy(predicates, "rotate", "rotated in a test", lambda marked: len(marked) - 1)
    spy(predicates, "make_solver", "solvers")
    spy(wrapping, "new_solver", "stronger solvers", lambda made: made._is_cadical)
    return counts

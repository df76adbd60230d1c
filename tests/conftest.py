from collections import Counter

import pytest
from hypothesis import HealthCheck, settings

from qxcnf.sat import solver as wrapping
from qxcnf.shrink import predicates, sweep, trim

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=100,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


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
    spy(predicates, "CountingSolver", "solvers")
    spy(wrapping, "new_solver", "stronger solvers", lambda made: made._is_cadical)
    return counts

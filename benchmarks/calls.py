"""Oracle calls of textbook QuickXPlain as n and k grow, against the bounds."""

import random
import statistics

from benchmarks import plots
from benchmarks.timing import heading, row
from qxcnf import find_mus
from qxcnf.report.stats import information_bound, junker_bound

SPLITS = ("half", "0.3", "first", "last")
SEEDS = 10
GROWING_N = [(n, 8) for n in (16, 32, 64, 128, 256, 512)]
GROWING_K = [(256, k) for k in (2, 4, 16, 64, 128, 256)]


def oracle_calls(n, k, split, seed):
    """The only MUS is a chain of k clauses, at random places among n."""
    chain = [(1,), *((-v, v + 1) for v in range(1, k - 1)), (1 - k,)]
    clauses = chain + [(v,) for v in range(k, n)]
    random.Random(seed).shuffle(clauses)
    result = find_mus(clauses, mode="textbook", split=split, solver="minisat22")
    assert result.size == k
    return result.stats.oracle_calls


def run(_instances, settings):
    yield f"Mean oracle calls over {SEEDS} placements.\n"
    yield heading("n", "k", *SPLITS, "Junker's bound", "log2 C(n, k)")
    points = {}
    for n, k in GROWING_N + GROWING_K:
        points[n, k] = {
            split: statistics.mean(oracle_calls(n, k, split, seed) for seed in range(SEEDS))
            for split in SPLITS
        }
        points[n, k] |= {
            "Junker's bound": junker_bound(n, k),
            "log2 C(n, k)": information_bound(n, k),
        }
        yield row(n, k, *(f"{value:.0f}" for value in points[n, k].values()))
    panels = {
        "members n, with k = 8": {n: points[n, k] for n, k in GROWING_N},
        "MUS size k, with n = 256": {k: points[n, k] for n, k in GROWING_K},
    }
    plots.calls(panels, SPLITS, settings.out / "calls.png")

"""How time and memory grow with ten times the input, on shapes where that could be quadratic."""

from benchmarks.instances import write
from benchmarks.timing import QXCNF, heading, row, timed
from qxcnf.formula.formula import formula_of


def _links(n):
    return [(-v, v + 1) for v in range(1, n)]


# Each shape gives its clauses, and its choices.
def refuted_chain(n):
    return [(1,), *_links(n), (-n,)], []


def chain(n):
    return _links(n), [*range(1, n), -n]


def pairs(n):
    return [(-v, -v - 1) for v in range(1, n, 2)], range(1, n + 1)


def triples(n):
    return [(-v, -v - 1, -v - 2) for v in range(1, n - 1, 3)], range(1, n + 1)


def two_sides(n):
    """Half of the choices need a variable on, and the others need it off."""
    return [(-v, n + 1 if 2 * v <= n else -n - 1) for v in range(1, n + 1)], range(1, n + 1)


def at_most_one(n):
    """By a sequential counter, whose variable n + v says that one of the first v is chosen."""
    clauses = []
    for v in range(1, n):
        clauses += [(-v, n + v), (-n - v, n + v + 1), (-n - v, -v - 1)]
    return clauses, range(1, n + 1)


def many_conflicts(n):
    """Pairs of a choice and what it requires. One pair in a hundred is broken."""
    return _links(n)[::2], [-v if v % 200 == 2 else v for v in range(1, n + 1)]


def equivalences(n):
    return [clause for a, b in _links(n) for clause in ((a, b), (-a, -b))], []


WORK = [
    ("enumerate", refuted_chain, 1000),
    ("mcs --mode smallest", pairs, 5000),
    ("mcs --mode smallest", triples, 3000),
    ("mcs --mode smallest", two_sides, 1000),
    ("mcs --mode smallest", at_most_one, 500),
    ("explain --all", many_conflicts, 20_000),
    *((f"mcs --mode {mode}", chain, 20_000) for mode in ("fast", "preferred", "smallest")),
    ("redundant", equivalences, 20_000),
]


def run(_instances, settings):
    yield heading("work", "shape", "n", "s", "s, 10 n", "ratio", "MB", "MB, 10 n", "ratio")
    for work, shape, size in WORK:
        small, large = (_timed(work, *shape(n), settings) for n in (size, 10 * size))
        times = [small, large, f"{large.seconds / small.seconds:.1f}"]
        memory = [f"{run.megabytes:.0f}" for run in (small, large)]
        yield row(
            work, shape.__name__, size, *times, *memory, f"{large.megabytes / small.megabytes:.1f}"
        )


def _timed(work, clauses, choices, settings):
    command = [*QXCNF, *work.split(), write("shape", formula_of(clauses), settings.scratch).path]
    if choices:
        path = settings.scratch / "choices.txt"
        path.write_text("".join(f"{literal}\n" for literal in choices))
        command += ["--choices", path]
    return timed(command, settings)

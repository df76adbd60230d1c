import json
import os
import subprocess
import sys
import time
from collections import Counter
from contextlib import suppress
from functools import cache
from importlib import import_module
from pathlib import Path

import pytest
from pysat.solvers import Solver

from qxcnf import read_formula
from qxcnf.answers.results import members_of
from qxcnf.options import Options
from qxcnf.search.board import Board
from qxcnf.search.state import State
from qxcnf.solvers.counting.state import Counting
from tests import warm
from tests.naive import Brute
from tests.strategies import hard_formula

ROOT = Path(__file__).parent.parent
CASES = ROOT / "tests" / "cases"
EIGHT = CASES / "eight-clauses.cnf"
CAR = ROOT / "docs" / "examples" / "car.cnf"
COMMAND = [sys.executable, "-m", "qxcnf"]


def patched(code):
    """The command, in an interpreter that has run some code first."""
    return [sys.executable, "-c", f"{code}\nfrom qxcnf.cli.main import entry; entry()"]


# What Windows lacks.
WITHOUT_POSIX = patched(
    "import os, signal, sys; sys.modules['fcntl'] = None\n"
    "if sys.platform != 'win32': del os.fork, signal.pthread_sigmask, signal.SIGHUP, signal.SIGIO"
)


def run(*arguments, stdin="", command=COMMAND, **more):
    stdin = stdin.encode() if isinstance(stdin, str) else stdin
    arguments = list(map(str, arguments))
    is_plain = command is COMMAND and more.keys() <= {"cwd"} and isinstance(stdin, bytes)
    if sys.platform == "linux" and is_plain:
        done = warm.run(arguments, stdin, more.get("cwd"))
    else:
        more.setdefault("stdout", subprocess.PIPE)
        if os.name == "nt":  # where a pipe would get the code page, and not UTF-8
            more.setdefault("env", {**os.environ, "PYTHONIOENCODING": "utf-8"})
        done = subprocess.run(
            [*command, *arguments], input=stdin, stderr=subprocess.PIPE, timeout=120, **more
        )
    done.stdout, done.stderr = (done.stdout or b"").decode(), done.stderr.decode()
    done.stderr = done.stderr.replace(os.linesep, "\n")
    assert "Traceback" not in done.stderr
    return done


def run_json(*arguments, **more):
    return json.loads(run(*arguments, "--format", "json", **more).stdout)


def assert_one_line(done, code, *mentions):
    assert (done.returncode, done.stdout) == (code, "")
    assert done.stderr.startswith("qxcnf: ") and done.stderr.count("\n") == 1
    for mention in mentions:
        assert mention in done.stderr


def search(function, formula, *arguments, **options):
    """Run a search in this process."""
    return function(formula, Options(**options), *arguments, Board.private(formula.size))


def members(formula, result):
    return sorted(members_of(formula, result))


def cnf(clauses):
    variables = max(abs(literal) for clause in clauses for literal in clause)
    lines = (" ".join(map(str, [*clause, 0])) for clause in clauses)
    return "\n".join([f"p cnf {variables} {len(clauses)}", *lines, ""])


def satisfiable(clauses):
    with Solver(name="minisat22", bootstrap_with=map(list, clauses)) as solver:
        return solver.solve()


linux = pytest.mark.skipif(sys.platform != "linux", reason="uses /proc, rlimits or a terminal")
forks = pytest.mark.skipif(sys.platform != "linux", reason="only a forked child sees a patch")
posix = pytest.mark.skipif(os.name != "posix", reason="uses sh, signal masks or odd file names")

HARD = cnf(hard_formula())
# Refuted at once by its last two clauses, but the preferred MUS needs the pigeons refuted.
HARD_TO_FINISH = cnf([*hard_formula(), (999,), (-999,)])
MANY_CONFLICTS = cnf([clause for v in range(1, 40) for clause in [(v,), (-v,)]])


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not (outcome := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return outcome


def running_in_group(group):
    """The live processes of a process group, and the CPU ticks that each has used."""
    found = {}
    for stat in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError):
            fields = stat.read_text().rpartition(")")[2].split()
            if int(fields[2]) == group and fields[0] != "Z":
                found[int(stat.parent.name)] = int(fields[11])
    return found


def check_mus(formula, result):
    brute = Brute(formula)
    if not brute.unsatisfiable(brute.members):
        assert (result.status, result.clauses) == ("satisfiable", ())
    else:
        assert brute.is_mus(members(formula, result))
        assert result.status == ("minimal" if result.clauses else "background-unsatisfiable")
    stats = result.stats
    assert stats.oracle_calls == stats.by_solver + stats.by_core + stats.by_necessary >= 1


def state_of(formula, **options):
    """The state of a search that has not begun."""
    return State.of(formula, Options(**options), Board.private(formula.size))


def refuted_state(formula, **options):
    """The state of a search whose opening test has succeeded."""
    state = state_of(formula, **options)
    state.working.confirm()
    return state


def read(text, **options):
    return read_formula(text.encode(), **options)


def check_totals(shortage):
    """The totals of a shortage in JSON are those of its bounds, and refute them."""
    gain = Counter()
    for sign, side in ((1, "demands"), (-1, "supplies")):
        for bound in shortage[side]:
            for literal, weight in zip(bound["literals"], bound["weights"], strict=True):
                gain[literal] += sign * weight * bound["multiplier"]
    free = sum(max(gain[v], gain[-v]) for v in set(map(abs, gain)))
    limits = sum(bound["at_most"] * bound["multiplier"] for bound in shortage["supplies"])
    assert [gain[literal] for literal in shortage["free"]] == shortage["free_weights"]
    assert shortage["allowed"] == limits + free == limits + sum(shortage["free_weights"])
    asked = sum(bound["at_least"] * bound["multiplier"] for bound in shortage["demands"])
    assert shortage["demanded"] == asked > shortage["allowed"]


def flowed(text):
    return " ".join(str(text).split())


def count_at_once(monkeypatch):
    """Have every search count from its start, however easy the formula."""
    plain = State.of

    def counting(*arguments):
        state = plain(*arguments)
        state.counting = Counting.at_once()
        return state

    monkeypatch.setattr(State, "of", counting)


def home(module):
    """A module of the package, whose constants a test changes."""
    return import_module(f"qxcnf.{module}")


@cache
def owner(constant):
    """The module that defines a tuning constant."""
    paths = (ROOT / "qxcnf").rglob("*.py")
    (path,) = [path for path in paths if f"\n{constant} = " in path.read_text(encoding="utf-8")]
    return home(
        ".".join(path.relative_to(ROOT / "qxcnf").with_suffix("").parts).removesuffix(".__init__")
    )

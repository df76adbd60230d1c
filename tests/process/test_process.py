"""qxcnf inside other programs: descriptors, exits and children."""

import json
import os
import signal
import subprocess
import sys
import time
from contextlib import suppress

import pytest

from tests.strategies import pigeonhole, random_formula
from tests.support import (
    CAR,
    COMMAND,
    ROOT,
    WITHOUT_POSIX,
    cnf,
    linux,
    patched,
    run,
    run_json,
    running_in_group,
    wait_until,
)

each_launch = pytest.mark.parametrize("command", [COMMAND, WITHOUT_POSIX], ids=["fork", "spawn"])
each_caller = pytest.mark.parametrize(
    "threads",
    ["", "threading.Thread(target=time.sleep, args=[99], daemon=True).start()"],
    ids=["alone", "threaded"],
)
OPENING = """
import os, select, signal, sys, threading, time, qxcnf
from tests.strategies import hard_formula
many = [[s * v] for v in range(1, 40) for s in (1, -1)]
"""


def program(*lines):
    return [sys.executable, "-W", "error", "-c", "\n".join([OPENING, *lines])]


@linux
@each_launch
@pytest.mark.parametrize("closed", ["2>&-", ">&-", "<&- >&- 2>&-"])
def test_closed_standard_descriptors(command, closed, tmp_path):
    shell = ["sh", "-c", f'exec "$@" {closed}', "sh", *command]
    done = run("mus", CAR, "--format", "text", "-o", tmp_path / "out", command=shell)
    assert done.returncode == 0 and "SUNROOF" in (tmp_path / "out").read_text(encoding="utf-8")


@linux
def test_slow_peers_on_non_blocking_pipes():
    chain = cnf([(1,), *((-v, v + 1) for v in range(1, 20_000)), (-20_000,)]).encode()
    (its_input, feed), (drain, its_output) = os.pipe(), os.pipe()
    os.set_blocking(its_input, False)
    os.set_blocking(its_output, False)
    with subprocess.Popen([*COMMAND, "mus"], stdin=its_input, stdout=its_output) as process:
        os.close(its_input)
        os.close(its_output)
        with open(feed, "wb", buffering=0) as pipe:
            for part in (chain[:-9], chain[-9:]):
                pipe.write(part)
                time.sleep(0.5)
        time.sleep(0.5)
        with open(drain, "rb") as pipe:
            assert pipe.read().endswith(chain)
    assert process.returncode == 0


@each_caller
@pytest.mark.parametrize("formula", ["many", "[[999], [-999], *hard_formula()]"])
def test_a_program_may_exit_with_an_iterator_open(threads, formula):
    code = program(threads, f"sets = qxcnf.enumerate_sets({formula}); next(sets); time.sleep(0.2)")
    done = run(command=code, cwd=ROOT)
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")


@linux
@each_caller
def test_the_callers_pipes_close_during_a_search(threads):
    code = program(
        threads,
        "read, write = os.pipe(); high = os.dup2(write, 900)",
        "sets = qxcnf.enumerate_sets(many); next(sets)",
        "os.close(write); os.close(high)",
        "print(select.select([read], [], [], 20)[0] == [read])",
    )
    assert run(command=code, cwd=ROOT).stdout == "True\n"


@linux
@each_caller
def test_children_die_with_a_caller_whose_own_fork_lives_on(threads):
    code = program(
        "import warnings; warnings.simplefilter('ignore')",
        "signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGIO])",
        threads,
        "sets = qxcnf.enumerate_sets([[999], [-999], *hard_formula()]); next(sets)",
        "if os.fork(): os.kill(os.getpid(), signal.SIGKILL)",
        "os.setsid(); print(os.getpid(), flush=True); time.sleep(99)",
    )
    with subprocess.Popen(code, cwd=ROOT, stdout=subprocess.PIPE, start_new_session=True) as caller:
        survivor = int(caller.stdout.readline())
        try:
            assert wait_until(lambda: not running_in_group(caller.pid))
        finally:
            os.kill(survivor, signal.SIGKILL)
            with suppress(ProcessLookupError):
                os.killpg(caller.pid, signal.SIGKILL)


def test_a_spawned_child_does_not_map_descriptor_zero(tmp_path):
    (tmp_path / "sitecustomize.py").write_text(
        "import mmap\nreal = mmap.mmap\n"
        "class Windows(real):\n"
        "    def __new__(cls, fd, length): return real(fd or -1, length)\n"
        "mmap.mmap = Windows\n"
    )
    environment = {**os.environ, "PYTHONPATH": str(tmp_path)}
    assert run_json("mus", CAR, command=WITHOUT_POSIX, env=environment)["clauses"] == [5, 7]


@linux
def test_the_workers_of_jobs_settle_members():
    """The first process stalls once it has a conflict, so whatever is settled is their work."""
    stalling = patched(
        "import time; from qxcnf.questions import mus\n"
        "from qxcnf.search.mus.find import mus_result\n"
        "def stall(formula, options, board):\n"
        "    board.working.confirm()\n"
        "    for _ in range(2000):\n"
        "        time.sleep(0.01 * bool(board.working.undecided()))\n"
        "    assert not board.working.undecided()\n"
        "    return mus_result(formula, board)\n"
        "mus.find_mus = stall"
    )
    answer = run_json("mus", "--jobs", 2, stdin=cnf(pigeonhole(4)), command=stalling)
    assert answer["size"] == 45 and answer["stats"]["solver_calls"] > 0


@pytest.mark.parametrize(
    "arguments", [["mus"], ["mcs"], ["enumerate", "--limit", 9], ["mus", "--mode", "preferred"]]
)
def test_the_same_run_gives_the_same_bytes_under_any_hash_seed(arguments):
    formula = random_formula(3, variables=40, clauses=260)
    header, *lines = cnf(formula.clauses).splitlines()
    text = "\n".join([header, *(f"c qx group g{at // 2}\n{x}" for at, x in enumerate(lines))])
    first, *others = (
        run(*arguments, "--format", "json", stdin=text, env={**os.environ, "PYTHONHASHSEED": seed})
        for seed in "123"
    )
    assert json.loads(first.stdout.splitlines()[0])["status"] == "minimal"
    assert [other.stdout for other in others] == [first.stdout] * 2

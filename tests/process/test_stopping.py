"""Deadlines, signals and crashes."""

import json
import os
import signal
import subprocess
from contextlib import contextmanager, suppress

import pytest

from qxcnf import read_formula
from qxcnf.options import ALL_MODES, SOLVERS
from tests.strategies import hard_formula
from tests.support import (
    COMMAND,
    EIGHT,
    HARD,
    HARD_TO_FINISH,
    MANY_CONFLICTS,
    WITHOUT_POSIX,
    assert_one_line,
    forks,
    linux,
    patched,
    run,
    run_json,
    running_in_group,
    satisfiable,
    wait_until,
)


@contextmanager
def searching(tmp_path, text, *arguments, command=COMMAND):
    """A run whose child is deep in the search. Afterwards nothing of it may be left."""
    (tmp_path / "f.cnf").write_text(text)
    (tmp_path / "tmp").mkdir()
    process = subprocess.Popen(
        [*command, *arguments, tmp_path / "f.cnf"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        env={**os.environ, "TMPDIR": str(tmp_path / "tmp")},
    )

    def busy_children():
        ticks = running_in_group(process.pid)
        return [pid for pid in ticks if pid != process.pid and ticks[pid] > 40]

    try:
        yield process, min(wait_until(busy_children))
        process.wait(60)
        wait_until(lambda: not running_in_group(process.pid))
        assert not list((tmp_path / "tmp").iterdir())
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)


@pytest.mark.parametrize(
    "arguments",
    [*(["--mode", mode] for mode in ALL_MODES)]
    + [["--mode", "preferred", "--solver", solver] for solver in SOLVERS],
)
def test_a_deadline_before_the_first_refutation(arguments):
    done = run("mus", "--timeout", 0.2, "--format", "json", *arguments, stdin=HARD)
    assert (done.returncode, json.loads(done.stdout)["status"]) == (3, "unknown")


@pytest.mark.parametrize("command", [COMMAND, WITHOUT_POSIX], ids=["fork", "spawn"])
def test_a_stopped_answer_is_unsatisfiable_and_carries_on(command):
    done = run("mus", "--timeout", 2, "--mode", "preferred", stdin=HARD_TO_FINISH, command=command)
    assert done.returncode == 3 and "c status: stopped" in done.stdout
    assert "c known to be necessary: " in done.stdout
    assert not satisfiable(read_formula(done.stdout.encode(), strict=True).clauses)
    assert run_json("mus", stdin=done.stdout)["size"] == 2


@linux
@pytest.mark.parametrize("send", ["kill", "killpg"])
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize(
    ("text", "arguments", "status"),
    [(HARD, [], "unknown"), (HARD_TO_FINISH, ["--mode", "preferred", "--jobs", "2"], "stopped")],
    ids=["unknown", "stopped"],
)
def test_signals(send, number, text, arguments, status, tmp_path):
    with searching(tmp_path, text, "mus", "--format", "json", *arguments) as (process, _):
        getattr(os, send)(process.pid, number)
        output, errors = process.communicate(timeout=60)
    assert (process.returncode, json.loads(output)["status"]) == (3, status)
    assert errors.count("\n") == 1


@linux
def test_a_signal_without_posix(tmp_path):
    with searching(tmp_path, HARD, "mus", command=WITHOUT_POSIX) as (process, _):
        process.send_signal(signal.SIGINT)
        assert "c status: unknown" in process.communicate(timeout=60)[0]


@linux
def test_a_solver_crash_is_one_line(tmp_path):
    with searching(tmp_path, HARD, "mus") as (process, child):
        os.kill(child, signal.SIGKILL)
        output, errors = process.communicate(timeout=60)
    assert (process.returncode, output, errors.count("\n")) == (4, "", 1)


@linux
@pytest.mark.parametrize("command", [COMMAND, WITHOUT_POSIX], ids=["fork", "spawn"])
def test_children_do_not_outlive_a_killed_parent(command, tmp_path):
    with searching(tmp_path, HARD, "mus", "--jobs", "3", command=command) as (process, _):
        process.kill()
    assert process.returncode == -signal.SIGKILL


def test_a_deadline_while_the_input_stalls():
    command = [*COMMAND, "mus", "--timeout", "0.2"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        assert process.wait(60) == 3 and b"unknown" in process.stdout.read()


@pytest.mark.parametrize("command", ["explain", "stats", "verify", "trace", "mcs", "enumerate"])
def test_every_command_has_a_deadline(command):
    assert run(command, "--timeout", 0.3, stdin=HARD).returncode == 3
    assert run(command, "--timeout", 0, stdin=HARD).returncode == 3


def test_a_stopped_explanation_is_cut_short():
    done = run(
        "mus", "--timeout", 1.5, "--mode", "preferred", "--format", "text", stdin=HARD_TO_FINISH
    )
    assert done.stdout.startswith("Stopped early") and "1382 more clauses" in done.stdout


def test_a_stopped_repair_is_a_repair():
    done = run("mcs", "--repaired", "--timeout", 1.5, stdin=HARD)
    assert "c status: stopped" in done.stdout
    assert len(read_formula(done.stdout.encode()).clauses) < len(hard_formula())


def test_a_stopped_smallest_gives_a_mus_and_a_bound():
    answer = run_json("mus", "--mode", "smallest", "--timeout", 1.5, stdin=HARD_TO_FINISH)
    assert (answer["status"], answer["size"], answer["lower_bound"]) == ("stopped", 2, 1)


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_stopped_enumeration_keeps_what_it_found(jobs):
    options = ["--timeout", 1.5, "--jobs", jobs, "--format", "json"]
    done = run("enumerate", *options, stdin=MANY_CONFLICTS)
    *found, summary = map(json.loads, done.stdout.splitlines())
    assert (done.returncode, summary["complete"]) == (3, False)
    assert len(found) == summary["muses"] + summary["mcses"] > 0


@pytest.mark.parametrize("place", ["qxcnf.questions.mus.search_mus", "qxcnf.cli.session.parse"])
@forks
def test_running_out_of_memory_is_one_line(place):
    module = place.rpartition(".")[0]
    command = patched(f"import {module}; {place} = lambda *_: bytearray(1 << 62)")
    assert_one_line(run("mus", EIGHT, command=command), 4, "out of memory")

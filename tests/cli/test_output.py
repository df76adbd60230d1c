"""Pipes, output files and terminals."""

import os
import re
import select
import subprocess

import pytest

from tests.strategies import pigeonhole
from tests.support import (
    CAR,
    CASES,
    COMMAND,
    EIGHT,
    HARD,
    MANY_CONFLICTS,
    assert_one_line,
    cnf,
    forks,
    linux,
    patched,
    run,
)


@pytest.mark.parametrize("command", ["mus", "enumerate", "trace"])
def test_a_closed_pipe_ends_it_quietly(command):
    read, write = os.pipe()
    os.close(read)
    done = run(command, stdin=MANY_CONFLICTS, stdout=write)
    os.close(write)
    assert (done.returncode, done.stderr) == (141, "")


@linux
def test_a_full_disk_leaves_the_target_alone(tmp_path):
    target = tmp_path / "out.cnf"
    target.write_text("precious")
    limited = patched("import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (20, 20))")
    done = run("mus", "-q", "-o", target, stdin=cnf(pigeonhole(4)), command=limited)
    assert_one_line(done, 4, "cannot write")
    assert target.read_text() == "precious" and list(tmp_path.iterdir()) == [target]
    assert_one_line(run("mus", EIGHT, "-o", "/dev/full"), 4, "cannot write")


def test_an_unwritable_target_fails_before_the_search(tmp_path):
    for target in (tmp_path / "missing" / "out.cnf", tmp_path, f"{tmp_path}/new/", ""):
        assert_one_line(run("mus", "-o", target, stdin=HARD), 2, "cannot write")


@linux
def test_the_input_may_be_the_target(tmp_path):
    path, link = tmp_path / "f.cnf", tmp_path / "link.cnf"
    path.write_bytes(EIGHT.read_bytes())
    path.chmod(0o600)
    link.symlink_to(path)
    assert run("mus", link, "-o", link).stdout == ""
    assert path.read_text() == run("mus", EIGHT).stdout
    assert link.is_symlink() and path.stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize(
    "text", [(CASES / "satisfiable.cnf").read_text(), HARD, "bad"], ids=["sat", "unknown", "bad"]
)
@pytest.mark.parametrize("timeout", [0, 0.3])
def test_the_input_is_not_replaced_by_an_answer_without_a_set(text, timeout, tmp_path):
    path = tmp_path / "f.cnf"
    path.write_text(text)
    assert run("mus", path, "-o", path, "--timeout", timeout).returncode
    assert path.read_text() == text


def on_a_terminal(*arguments, **environment):
    main, terminal = os.openpty()
    environment = {**os.environ, "TERM": "xterm", "NO_COLOR": "", **environment}
    command = [*COMMAND, *map(str, arguments)]
    with subprocess.Popen(command, stdout=terminal, stderr=terminal, env=environment) as process:
        shown = b""
        while process.poll() is None or select.select([main], [], [], 0)[0]:
            if select.select([main], [], [], 0.05)[0]:
                shown += os.read(main, 4096)
    os.close(main)
    os.close(terminal)
    return shown.decode()


@linux
def test_progress_shows_on_a_terminal_only(tmp_path):
    (tmp_path / "f.cnf").write_text(HARD)
    arguments = ["mus", tmp_path / "f.cnf", "--timeout", 1.6]
    assert " settled" in on_a_terminal(*arguments)
    assert "settled" not in on_a_terminal(*arguments, "-q") + run(*arguments).stderr


@linux
@pytest.mark.parametrize("arguments", [["mus", CAR, "--format", "text"], ["trace", EIGHT]])
def test_colour_shows_on_a_terminal_only(arguments):
    assert "\x1b[" in on_a_terminal(*arguments)
    assert "\x1b" not in on_a_terminal(*arguments, NO_COLOR="1") + run(*arguments).stdout


@linux
@pytest.mark.parametrize(
    ("command", "shown"),
    [
        ("forced", "0 forced variables so far"),
        ("enumerate", "0 MCSes so far"),
        ("trace", "settled"),
    ],
)
def test_each_search_shows_what_it_has_found(tmp_path, command, shown):
    (tmp_path / "f.cnf").write_text(HARD)
    assert shown in on_a_terminal(command, tmp_path / "f.cnf", "--timeout", 1.6)


@linux
def test_mus_ends_with_a_summary_on_a_terminal_only():
    last = on_a_terminal("mus", EIGHT, "--mode", "textbook").splitlines()[-1]
    assert last.startswith("qxcnf: a MUS of 3 clauses, 10 oracle calls, ") and "explain" in last
    assert "qxcnf:" not in on_a_terminal("mus", EIGHT, "-q") + run("mus", EIGHT).stderr


def test_verbose_logs_each_phase():
    quiet, verbose = run("mus", EIGHT), run("mus", EIGHT, "-v")
    assert verbose.stdout == quiet.stdout
    assert re.search(
        r"reading .* 8 clauses(.*\n)+.*trimming: [0-9.]+ s, 3 constraints left", verbose.stderr
    )


@pytest.mark.parametrize(
    "broken", ["search.mus.find as m; m.mus_result", "cli.delivery as m; m.remark"]
)
@forks
def test_verbose_gives_the_traceback_of_a_fault(broken):
    command = patched(f"def faulty(*_): 1 / 0\nimport qxcnf.{broken} = faulty")
    assert run("mus", EIGHT, command=command).stderr.count("\n") == 1
    done = subprocess.run([*command, "mus", EIGHT, "-v"], capture_output=True, text=True)
    assert done.returncode == 4 and "in faulty" in done.stderr

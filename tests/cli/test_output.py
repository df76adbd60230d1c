"""Pipes, output files and terminals."""

import os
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
    assert "members settled" in on_a_terminal(*arguments)
    assert "settled" not in on_a_terminal(*arguments, "-q") + run(*arguments).stderr


@linux
@pytest.mark.parametrize("arguments", [["mus", CAR, "--format", "text"], ["trace", EIGHT]])
def test_colour_shows_on_a_terminal_only(arguments):
    assert "\x1b[" in on_a_terminal(*arguments)
    assert "\x1b" not in on_a_terminal(*arguments, NO_COLOR="1") + run(*arguments).stdout

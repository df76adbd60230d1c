"""No output replaces an input, but for a set its formula and a repair its choice file."""

import pytest

from qxcnf.cli.main import qxcnf
from tests.support import COMMAND, assert_one_line, posix, run

FILES = {
    "formula": "p cnf 2 2\n1 0\n-1 0\n",
    "choices": "1\n",
    "names": "A,1\n",
    "background": "p cnf 2 1\n2 0\n",
    "answer": "v 1 2 0\n",
    "proof": "3 0 1 2 0\n",
}
FLAGS = {"choices": "--choices", "names": "--names", "background": "--background-file"}
COMMANDS = [name for name in qxcnf.list_commands(None) if name != "run"]  # see tests/run
REPAIR = ["--choices", "choices", "--repaired", "--format", "config"]


@pytest.fixture
def refused(tmp_path):
    def check(*arguments, **more):
        assert_one_line(run(*arguments, cwd=tmp_path, **more), 2, "would replace the input")
        assert {path.name: path.read_text() for path in tmp_path.iterdir()} == FILES

    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    return check


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize("target", FLAGS)
def test_no_command_replaces_a_side_file(refused, command, target):
    refused(command, "formula", FLAGS[target], target, "-o", f"./{target}", "--timeout", 0)


@pytest.mark.parametrize(
    "arguments",
    [
        *([command] for command in COMMANDS if command not in ("mus", "mcs")),
        ["mus", "--format", "text"],
        ["mcs", *REPAIR],
        ["redundant", "--why", 1, "--format", "json"],
        ["mus", "--background-file", "formula"],
    ],
    ids=str,
)
def test_only_a_set_replaces_the_formula(refused, arguments):
    refused(arguments[0], "formula", *arguments[1:], "-o", "formula")


def test_answers_and_proofs_are_inputs_too(refused):
    refused("verify", "formula", "answer", "-o", "answer")
    refused("verify", "formula", "--proof", "proof", "-o", "proof")
    refused("mus", "formula", "--names", "names", "--proof", "names", "--timeout", 0)


@pytest.mark.parametrize("command", ["stats", "forced"])
@posix
def test_standard_input_may_be_the_target(refused, command):
    shell = ["sh", "-c", '"$@" < formula', "sh", *COMMAND]
    refused(command, "-o", "formula", command=shell)

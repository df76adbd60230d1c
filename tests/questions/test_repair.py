"""The repaired choice file: valid, and the same but for the dropped lines."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qxcnf import find_mus, repair_choices
from tests.support import CASES, assert_one_line, cnf, read, run

pytestmark = pytest.mark.usefixtures("in_process")

# A and B are tristates, and C has one variable.
NAMES = "c 1 A\nc 2 A_MODULE\nc 3 B\nc 4 B_MODULE\nc 5 C\n"
EXCLUSIVE = [(-1, -2), (-3, -4), (5, -5)]
LINES = {"y": "CONFIG_{}=y", "m": "CONFIG_{}=m", "n": "# CONFIG_{} is not set"}
literals = st.sampled_from([1, 2, 3, 4, 5, -1, -2, -3, -4, -5])


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("repair") / "choices"


@pytest.mark.filterwarnings("ignore:.*spelling that Linux ignores")
@given(
    rules=st.lists(st.tuples(literals, literals), min_size=2, max_size=5),
    values=st.tuples(*[st.sampled_from("ymn")] * 3),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    ending=st.sampled_from(["\n", "\r\n", "  # é\n"]),
)
def test_only_dropped_lines_change_and_the_file_is_valid(path, rules, values, encoding, ending):
    model = read(NAMES + cnf(EXCLUSIVE + rules))
    lines = [LINES[value].format(name) + ending for name, value in zip("ABC", values, strict=True)]
    lines += ["# café\n", 'CONFIG_D="x"']
    path.write_bytes("".join(lines).encode(encoding))
    repair = repair_choices(model, path)
    if repair.result.status == "background-unsatisfiable":
        assert repair.data is None
        return
    after = repair.data.decode(encoding).splitlines(keepends=True)
    changed = [at for at, pair in enumerate(zip(lines, after, strict=True), 1) if len({*pair}) > 1]
    assert changed == list(repair.lines) and len(changed) == repair.result.size
    assert all(after[at - 1].endswith(ending) for at in changed)
    path.write_bytes(repair.data)
    assert find_mus(model, choices=path).status == "satisfiable"


def test_a_list_in_place_with_a_choice_that_is_held(tmp_path):
    wishes = tmp_path / "wishes"
    wishes.write_bytes(b"  A # first\r\n-C\nA\nB")
    model = "c 1 A\nc 2 B\nc 3 C\nc 4 D\np cnf 4 2\n-4 -1 0\n-4 3 0\n"
    options = ["--repaired", "--format", "config", "--choices", wishes, "-o", wishes]
    assert run("mcs", *options, "--choose", "D", stdin=model).returncode == 0
    assert wishes.read_bytes() == b"  -A # first\r\nC\n-A\nB"
    assert run("mcs", *options, "--choose", "D", "--choose", "A", stdin=model).returncode == 1
    assert wishes.read_bytes() == b"  -A # first\r\nC\n-A\nB"


@pytest.mark.parametrize(
    ("files", "mention"),
    [([], "--choices"), (["quoted.txt", "table.csvconf"], "not 2"), (["selection.xml"], "XML")],
)
def test_what_cannot_be_written_is_refused(files, mention):
    options = ["--repaired", "--format", "config", *(f"--choices={name}" for name in files)]
    assert_one_line(run("mcs", "lamp.cnf", *options, cwd=CASES / "configs"), 2, mention)

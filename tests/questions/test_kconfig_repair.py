"""Repaired Kconfig files, as Kconfig itself reads them."""

import re

import kconfiglib
import pytest
from hypothesis import given
from hypothesis import strategies as st

from qxcnf import UsageError, repair_choices
from tests.support import CASES, cnf, read, run, satisfiable

pytestmark = pytest.mark.usefixtures("in_process")

TREE = """
config MODULES
    bool "modules"
    option modules
config NET
    bool "network"
config INET
    bool "internet"
    depends on NET
config IPV6
    tristate "version 6"
    depends on INET
    select CRC
config CRC
    bool
config TINY
    bool "tiny"
    default y
config DEBUG
    bool "debug"
    depends on !TINY
"""
NAMES = ["MODULES", "NET", "INET", "IPV6", "IPV6_MODULE", "CRC", "TINY", "DEBUG", "CHOICE_1", "N=8"]
RULES = [(-3, 2), (-4, 3), (-5, 3), (-4, -5), (-5, 1), (-4, 6), (-5, 6), (-8, -7), (9,), (10,)]
# What confdata.c takes for a y, m or n.
LINUX_LINE = re.compile(rb"CONFIG_\w+=[ymn].*|# CONFIG_\w+ is not set")


def model(names, rules):
    return read("".join(f"c {at} {name}\n" for at, name in enumerate(names, 1)) + cnf(rules))


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("kconfig") / ".config"


@pytest.fixture
def tree(path):
    path.with_name("Kconfig").write_text(TREE)
    tree = kconfiglib.Kconfig(str(path.with_name("Kconfig")))
    tree.write_config(str(path))
    return tree


def kept(tree, path, repair):
    """The options that are on once Kconfig has read the repaired file."""
    path.write_bytes(repair.data)
    tree.load_config(str(path))
    assert not tree.warnings
    return {s.name: s.str_value for s in tree.unique_defined_syms if s.str_value != "n"}


@pytest.mark.parametrize(
    ("wish", "on"),
    [
        ("IPV6", {"IPV6": "y", "INET": "y", "NET": "y", "CRC": "y", "TINY": "y"}),
        ("IPV6=m", {"IPV6": "m", "INET": "y", "NET": "y", "CRC": "y", "TINY": "y", "MODULES": "y"}),
        ("DEBUG", {"DEBUG": "y"}),
        ("-TINY", {}),
    ],
)
def test_kconfig_keeps_the_wish(tree, path, wish, on):
    assert kept(tree, path, repair_choices(model(NAMES, RULES), path, choose=wish)) == on


def test_a_wish_that_is_a_line_of_the_file(tree, path):
    path.write_text("CONFIG_IPV6=y\n" + path.read_text())
    repair = repair_choices(model(NAMES, RULES), path, mode="preferred")
    assert (repair.lines, repair.added) == ((3,), (5, 6))
    assert kept(tree, path, repair)["IPV6"] == "y"


@pytest.mark.parametrize("wishes", [[], ["TINY"]])
def test_a_valid_file_with_no_new_wish_stays(tree, path, wishes):
    repair = repair_choices(model(NAMES, RULES), path, choose=wishes)
    assert (repair.data, repair.lines, repair.added) == (path.read_bytes(), (), ())


def test_a_wish_is_written_or_refused(tree, path):
    assert repair_choices(model(NAMES, RULES), path, choose="N=8").data.endswith(b"CONFIG_N=8\n")
    with pytest.raises(UsageError, match="no line of Kconfig can set 'CHOICE_1'"):
        repair_choices(model(NAMES, RULES), path, choose="CHOICE_1")


literals = st.sampled_from([1, 2, 3, 4, 5, -1, -2, -3, -4, -5])


@given(st.lists(st.tuples(literals, literals, literals), max_size=12), literals)
def test_the_added_options_are_enough_and_minimal(path, rules, wish):
    path.write_bytes(b"CONFIG_A=y\r\n# CONFIG_B is not set")
    repair = repair_choices(model("ABCDE", [*rules, (5, -5)]), path, choose=wish)
    if repair.data is None:
        assert not satisfiable([*rules, (wish,)])
        return
    lines = repair.data.decode().split("\r\n")
    on = {at for at, name in enumerate("ABCDE", 1) if f"CONFIG_{name}=y" in lines}
    assert "ABCDE"[abs(wish) - 1] in re.findall(r"CONFIG_(\w)", repair.data.decode())
    units = [(v if v in on else -v,) for v in range(1, 6)]
    assert satisfiable([*rules, *units, (wish,)])
    added = on - {1, 2, wish}
    fixed = [unit for unit in units if unit[0] not in added]
    assert not any(satisfiable([*rules, *fixed, (-v,)]) for v in added)


@pytest.mark.filterwarnings("ignore:.*spelling that Linux ignores")
@given(
    lead=st.sampled_from(["", " ", "\xa0", "\t\u2003", "\x1c"]),
    line=st.sampled_from(
        ["CONFIG_B=y", "CONFIG_B\xa0=\xa0YES", "#CONFIG_B is not set", "#\xa0CONFIG_B is not set"]
    ),
    tail=st.sampled_from(["", " ", "\xa0", "\xa0# why", "# why", "\x1a"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "cp1252"]),
)
def test_whatever_is_read_is_rewritten_so_that_linux_reads_it(path, lead, line, tail, encoding):
    text = lead + line + tail + "\n"
    path.write_bytes(
        text.replace("\u2003", " " if encoding == "cp1252" else "\u2003").encode(encoding)
    )
    repair = repair_choices(model("AB", [(2,) if "set" in line else (-2,)]), path)
    assert repair.lines == (1,) and LINUX_LINE.fullmatch(repair.data[:-1])
    assert (b"# why" in repair.data) == ("why" in tail)


@pytest.mark.parametrize(
    ("name", "more", "written", "said"),
    [
        (
            "hidden",
            ["--choose", "IPV6"],
            "CONFIG_NET=y\nCONFIG_INET=y\nCONFIG_IPV6=y\n",
            "changed line 1; added lines 2 and 3",
        ),
        ("remark", [], "CONFIG_TINY=y\nCONFIG_DEBUG=n # for the lab\n", "changed line 2"),
        (
            "remark",
            ["--choose", "-TINY"],
            "# CONFIG_TINY is not set\nCONFIG_DEBUG=y # for the lab\n",
            "line 1",
        ),
        ("nbsp", [], "CONFIG_A=y\nCONFIG_B=y\n", "line 2: warning: read 1 setting in a spelling"),
    ],
)
def test_the_command(name, more, written, said):
    options = ["--mode", "preferred", "--repaired", "--format", "config", *more]
    done = run("mcs", f"{name}.cnf", "--choices", f"{name}.config", *options, cwd=CASES / "faults")
    assert (done.returncode, done.stdout) == (0, written) and said in done.stderr

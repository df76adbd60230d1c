"""What the user wrote takes effect or is refused, and what is written back keeps its meaning."""

import random

import pytest
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

import qxcnf
from tests.support import CASES, assert_one_line, flowed, read, run, run_json

FOLDER = CASES / "defaults"
TOP = "soft: 5 ;\n[9] +1 x2 >= 1 ;\n[4] +1 x1 >= 1 ;\n[9] +1 x3 >= 1 ;\n+1 x1 +1 x2 +1 x3 <= 2 ;\n"
HZ = [FOLDER / "hz.cnf", "--choices", "-"]


@pytest.mark.parametrize("mode", ["fast", "preferred", "smallest", "cheapest"])
def test_no_repair_reaches_the_top_cost(mode):
    done = run("mcs", FOLDER / "top-cost.wbo", "--mode", mode, "--verify")
    assert done.returncode == 1 and "c status: too-costly" in done.stdout.replace("*", "c")
    assert "no repair is within the top cost" in done.stderr


def test_the_top_cost_holds_for_every_kind_of_repair():
    assert run_json("mcs", stdin=TOP)["clauses"] == [2]
    assert_one_line(run("mcs", "--mode=preferred", stdin=TOP), 2, "top cost", "--mode cheapest")
    assert run("enumerate", "--kind=mcs", stdin=TOP).stdout == "C 2\n"
    assert qxcnf.verify_answer(read(TOP), [3], kind="mcs").status == "not-a-repair"
    assert "Removing line 3 is enough" in flowed(run("mus", "--format=text", stdin=TOP).stdout)
    assert_one_line(run("check", stdin="soft: 0 ;\n[1] +1 x1 >= 1 ;\n"), 2, "line 1", "top cost")
    assert_one_line(run("mcs", "--repaired", "--format=dimacs", stdin=TOP), 2, "top cost")


def test_a_kconfig_value_that_the_model_has_a_variable_for():
    config = (FOLDER / "hz.config").read_text()
    done = run("check", *HZ, "--strict", stdin=config)
    assert done.returncode == 1 and "HZ=1000 and POWERSAVE cannot hold together" in done.stdout
    assert run("check", *HZ, stdin=config.replace("1000", '"1000" # fast')).returncode == 1
    for later in ("100", "250"):
        assert run("check", *HZ, stdin=f"{config}CONFIG_HZ={later}\n").returncode == 0
    assert_one_line(run("check", *HZ, stdin="CONFIG_SMP=true\n"), 2, "line 1", "'true'")


@pytest.mark.parametrize("value", ["0", "0x0", '""'])
def test_the_values_of_hidden_options_say_nothing(value, tmp_path):
    model = read("c 1 A\nc 2 X=0\nc 3 X=0x0\nc 4 X=\nc 5 X=n\np cnf 5 3\n-2 0\n-3 0\n-4 0\n")
    (tmp_path / "config").write_text(f"CONFIG_A=y\nCONFIG_X={value}\n")
    assert qxcnf.find_mus(model, choices=tmp_path / "config").status == "satisfiable"


def test_a_value_is_repaired_by_another_or_taken_out():
    arguments = ["mcs", *HZ, "--mode=preferred", "--repaired", "--format=config"]
    config = "CONFIG_POWERSAVE=y\nCONFIG_HZ=1000 # fast\n"
    assert run(*arguments, stdin=config).stdout == config.replace("1000", "100")
    taken_out = run(*arguments, "--assume=-HZ=100", stdin=config).stdout
    assert taken_out == config.replace("CONFIG_HZ", "# CONFIG_HZ")


def test_a_soft_inequality_of_pysat_is_refused():
    assert_one_line(run("mus", stdin="p wcnf+ 2 1 9\n3 1 2 <= 1\n"), 2, "line 2", "WBO")


def test_a_dict_is_assumed_with_its_values():
    formula = qxcnf.build_formula(
        {"one": [[1, 2], [-1, -2]], "free": [[3, -3]]}, names={("a", 1): 1, "-b": 2, "7": 3}
    )
    solution = qxcnf.find_mus(formula, solution=True).solution
    assert qxcnf.find_mus(formula, assume=solution, solution=True).solution == solution
    flipped = {name: not value for name, value in solution.items()}
    assert qxcnf.find_mus(formula, assume=flipped, solution=True).solution == flipped
    assert qxcnf.find_mus(formula, assume={("a", 1): False, 2: 0}).groups == ("one",)
    assert qxcnf.find_mus(formula, choose={"a_1": False, "-b": False}).size == 2
    for value in (None, 2, 0.5):
        with pytest.raises(qxcnf.UsageError):
            qxcnf.find_mus(formula, assume={"a_1": value})


def test_what_stays_keeps_its_weights_and_its_objective():
    repaired = run("mcs", FOLDER / "weights.wcnf", "--repaired", "--mode=cheapest").stdout
    assert WCNF(from_string=repaired).wght == [5, 7] and WCNF(from_string=repaired).hard == [[1, 2]]
    assert run("verify", FOLDER / "weights.wcnf", "-", stdin=repaired).returncode == 0
    remaining = run("redundant", FOLDER / "weights.wcnf", "--remaining").stdout
    assert WCNF(from_string=remaining).wght == [5, 3]
    assert "min: +3 x1 +2 x2 ;" in run("mcs", FOLDER / "objective.opb", "--repaired").stdout
    named = "max: 2 b ~c - 1.5 d + 4 ;\n+1 c +1 b >= 1 ;\n"
    written = run("redundant", "--remaining", stdin=named).stdout
    assert "max: +2 x2 ~x1 -1.5 x3 +4 ;" in written and "* var 3 d" in written
    for name, form, loss in (
        ("weights.wcnf", "gcnf", "weights"),
        ("objective.opb", "dimacs", "objective"),
    ):
        assert_one_line(run("mcs", FOLDER / name, "--repaired", "-q", "--format", form), 2, loss)


@pytest.mark.parametrize("command", ["mcs --repaired", "redundant --remaining"])
def test_an_input_is_replaced_only_if_nothing_else_is_lost(command, tmp_path):
    path = tmp_path / "f"
    arguments = [*command.split(), path, "-qo", path]
    for name in ("weights.wcnf", "objective.opb"):
        path.write_bytes((FOLDER / name).read_bytes())
        assert_one_line(run(*arguments), 2, "line 1 would not be kept")
        assert path.read_bytes() == (FOLDER / name).read_bytes()
    bare = (FOLDER / "weights.wcnf").read_text().partition("\n")[2]
    path.write_text(bare)
    for more in (["--format=json"], ["--assume=1"]):
        assert run(*arguments, *more).returncode == 2 and path.read_text() == bare
    assert run(*arguments).returncode == 0
    assert len(WCNF(from_file=str(path)).soft) == 2 and set(WCNF(from_file=str(path)).wght) < {
        3,
        5,
        7,
    }
    assert run(*arguments).returncode in (0, 1)  # what qxcnf wrote can be replaced again


def weighted_groups(seed, with_inequalities):
    from pysat.formula import CNFPlus

    rng = random.Random(seed)
    groups = {}
    for label in "abcde":
        groups[label] = CNFPlus()
        for _ in range(rng.randint(1, 3)):
            literals = [v * rng.choice([1, -1]) for v in rng.sample(range(1, 5), rng.randint(1, 3))]
            if with_inequalities and rng.random() < 0.5:
                groups[label].append([literals, rng.randint(0, 1)], is_atmost=True)
            else:
                groups[label].append(literals[:2])
    return qxcnf.build_formula(groups, weights={label: rng.randint(1, 9) for label in "abcd"})


@pytest.mark.usefixtures("in_process")
@pytest.mark.parametrize("seed", range(24))
def test_a_saved_formula_has_one_optimum(seed, tmp_path):
    formula = weighted_groups(seed, with_inequalities=seed % 2)
    path = tmp_path / "f"
    qxcnf.write_formula(formula, path)
    again = qxcnf.read_formula(path)
    cheapest = qxcnf.find_mcs(formula, mode="cheapest").cost or 0
    assert again.groups == formula.groups and again.variables == formula.variables
    assert (qxcnf.find_mcs(again, mode="cheapest").cost or 0) == cheapest
    if formula.non_clauses:  # as any other reader takes the file, to whom markers are comments
        other = read(path.read_text().replace("* qx", "* no"))
        assert (qxcnf.find_mcs(other, mode="cheapest").cost or 0) == cheapest
    else:
        with RC2(WCNF(from_file=str(path))) as solver:
            assert solver.compute() is not None and solver.cost == cheapest


@pytest.mark.parametrize("ending", ["", "3 1 2 0\n", "9 3 0\n", "3 3 0\n3 1 0\n", "3 1 0\n"])
def test_a_selector_that_selects_no_group_is_refused(ending):
    text = f"p wcnf\n9 1 2 -3 0\nc qx selector both\n{ending}".replace("9 ", "h ")
    with pytest.raises(qxcnf.InputError, match="selector"):
        read(text)

"""What `qxcnf run` says, and how it joins the other commands."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from qxcnf.process.script import default_python
from tests.run.support import explained, run_script
from tests.support import CASES, COMMAND, flowed, posix, run, run_json, satisfiable

SCRIPTS = CASES / "scripts"
START = "from pysat.solvers import Solver\ns = Solver()\n"
SOLVED = "Without this statement, the rest has a solution."


@pytest.mark.parametrize(
    ("command", "phrases"),
    [
        (
            "sudoku.py",
            ["sudoku.py:31: exactly_one(clauses, box)", " top=", "sudoku.py:35", "cell("],
        ),
        ("timetable/main.py", ["rules.py:24", "teacher=ida slot=1", "algebra_1", SOLVED]),
        ("--solve 2 horizon.py", ["horizon.py:15", "at['mill', 1]", "assuming at['town', 2]"]),
        ("--solve 1 talks.py", ['"talks.py:11" constraints ask for 19', "allow 18", "held[0][0]"]),
        ("bakery.py", ["bakery.py:12", "start[", ",3] + 90 <= 240", "290 in place of 240"]),
        ("nurses.py", ["nurses.py:9", "at least 21", "at most 20", "5 in place of 4"]),
        ("shop.py", ["rests on domains", "made by shop.py:11", "made by shop.py:12"]),
    ],
)
def test_the_first_screen(command, phrases):
    done = run_script(SCRIPTS, *command.split())
    assert done.returncode == 1 and done.stdout.count("\n") <= 50
    for phrase in phrases:
        assert phrase in flowed(done.stdout)


@pytest.mark.parametrize("script", ["sudoku.py", "timetable/main.py"])
def test_a_saved_formula_names_the_same_lines_and_the_claims_hold(script, tmp_path):
    from pysat.formula import CNF

    from qxcnf import read_formula

    path = tmp_path / "f.cnf"
    text = run_script(SCRIPTS, "--save", path, script).stdout
    assert run("explain", path).stdout == text
    formula = read_formula(path)
    assert list(map(tuple, CNF(from_file=str(path)).clauses)) == list(formula.clauses)
    members = run_json("mus", stdin=run("mus", path).stdout)["members"]
    blocks = {
        block.split(":")[1]: flowed(block) for block in text.split("\n\n")[1:] if ":" in block
    }
    for member in members:
        assert member["kind"].endswith(f":{member['origin']['line']}")
        kept = (at for at, label in formula.groups.items() if label.split()[0] != member["kind"])
        is_solved = satisfiable(formula.clauses[at] for at in kept)
        claim = SOLVED if is_solved else "the rest still has no solution"
        assert claim in blocks[str(member["origin"]["line"])]
    assert ("There is no other conflict." in flowed(text)) == (script != "sudoku.py")
    assert ("There are more conflicts" in flowed(text)) == (script == "sudoku.py")
    assert run("verify", path, "-", stdin=run("mcs", path).stdout).returncode == 0


def test_a_saved_model_of_or_tools_names_the_same_lines(tmp_path):
    text = run_script(SCRIPTS, "--save", tmp_path / "m.txt", "shop.py").stdout
    assert run("explain", tmp_path / "m.txt").stdout == text


@pytest.mark.parametrize(
    ("command", "code", "phrase"),
    [
        ("timetable/main.py --slots 5", 0, "one solve, and it was satisfiable"),
        ("horizon.py", 0, "3 solves: 1 satisfiable and 2 unsatisfiable"),
        ("--solve 3 horizon.py", 0, "satisfiable"),
        ("--solve 4 horizon.py", 2, "there is no solve 4: the script made 3 solves"),
        ("--timeout 3 talks.py", 3, "during solve 1 (talks.py:15); --solve 1"),
        ("--all timetable/main.py", 1, "The rest is satisfiable"),
        ("--all --solve 3 horizon.py", 0, "satisfiable"),
        ("--format html timetable/main.py", 1, "rules.py:24"),
        ("--format html horizon.py", 0, "</html>"),
        ("--format json horizon.py", 0, '"status": "satisfiable"'),
        ("--mode smallest --full --solve 1 horizon.py", 1, "No conflict has fewer"),
        ("missing.py", 2, "no such file"),
    ],
)
def test_which_solve_and_the_exit_code(command, code, phrase):
    done = run_script(SCRIPTS, *command.split())
    assert done.returncode == code and phrase in flowed(done.stdout + done.stderr)


@pytest.mark.parametrize(
    "loop",
    [
        "while s.solve():\n    s.add_clause([-x for x in s.get_model()])",
        "list(s.enum_models())",
        "c = [[1, 2]]\nwhile (t := Solver(bootstrap_with=c)).solve():\n"
        "    c.append([-x for x in t.get_model()])",
    ],
)
def test_the_end_of_an_enumeration_is_no_conflict(loop, tmp_path):
    (tmp_path / "s.py").write_text(f"{START}s.add_clause([1, 2])\n{loop}\n")
    done = run_script(tmp_path, "s.py")
    assert done.returncode == 0 and "only ends an enumeration" in flowed(done.stdout)


@pytest.mark.parametrize("ending", ["", "import os; os._exit(0)", "s.delete(); s.add_clause([5])"])
def test_a_clause_after_a_good_solve_is_explained(ending, tmp_path):
    solves = "s.add_clause([1])\ns.solve()\ns.get_model()\ns.add_clause([-1])\ns.solve()\n"
    assert "s.py:6: s.add_clause([-1])" in explained(tmp_path, f"{START}{solves}{ending}\n")


def test_an_unknown_origin_is_said_to_be_so(tmp_path):
    source = "import json\nfor c in json.loads('[[1], [-1]]'):\n    s.add_clause(c)\ns.solve()\n"
    text = explained(tmp_path, START + source)
    assert "s.py:5: s.add_clause(c)" in text and "only hands them over" in text


def test_at_most_constraints_and_rc2(tmp_path):
    text = explained(
        tmp_path,
        """
        from pysat.solvers import Minicard
        s = Minicard()
        s.add_atmost([1, 2, 3], 1)
        for x in (1, 2):
            s.add_clause([x])
        s.solve()
        """,
        *("--save", "f.cnf"),
    )
    assert "s.py:3: s.add_atmost" in text and "\np cnf " in (tmp_path / "f.cnf").read_text()
    source = """
        from pysat.examples.rc2 import RC2
        from pysat.formula import WCNF
        w = WCNF()
        w.append([1])
        w.append([-1], weight=2)
        w.append([-1, 2])
        with RC2(w) as rc2:
            rc2.add_clause([-2])
            rc2.compute()
        """
    text = explained(tmp_path, source)
    assert [f"s.py:{line}:" in text for line in (4, 5, 6, 8)] == [True, False, True, True]


def test_a_weighted_encoding(tmp_path):
    source = "from pysat.pb import PBEnc\nitems = [1, 2, 3]\n"
    source += "s.append_formula(PBEnc.leq(lits=items, weights=[3, 4, 5], bound=6, top_id=9))\n"
    source += "s.append_formula(PBEnc.atleast(items, [1, 1, 1], 2, top_id=99).clauses)\ns.solve()\n"
    text = explained(tmp_path, START + source)
    assert "s.py:5:" in text and "s.py:6:" in text and "hands them over" not in text


def test_assumptions_go_back_to_where_they_were_listed(tmp_path):
    source = "s.add_clause([-1, -2])\ngiven = []\nfor n in (1, 2):\n    given.append(n)\n"
    assert "s.py:6 n=2 assuming x2" in explained(tmp_path, f"{START}{source}s.solve(given)\n")


@pytest.mark.parametrize(
    ("definition", "variable", "name"),
    [
        ("def v(a, b):\n    a -= 1\n    return 3 * a + b + 1", "v(%s + 1, %s)", "v(2, 2)"),
        ("v = lambda a, b: 3 * a + b + 1", "v(%s, %s)", "v(1, 2)"),
        ("v = {(a, b): 3 * a + b + 1 for a in (0, 1) for b in range(3)}", "v[%s, %s]", "v[1, 2]"),
        ("v = [[1, 2, 3], [4, 5, 6]]", "v[%s][%s]", "v[1][2]"),
        ("import pysat.formula\nv = pysat.formula.IDPool()", "v.id(('p', %s, %s))", "p_1_2"),
    ],
)
def test_names_and_data_that_is_no_name(definition, variable, name, tmp_path):
    source = f"{START}{definition}\nhours = [6, 5, 1]\nprint([hours[b] for b in range(3)])\n"
    source += f"for a in range(2):\n    s.add_clause([{variable % ('a', 'b')} for b in range(3)])\n"
    source += f"for b in range(3):\n    s.add_clause([-{variable % (1, 'b')}])\ns.solve()\n"
    text = explained(tmp_path, source)
    assert f"{name} is" in text and "hours" not in text and "one number" not in text


def test_the_names_of_a_later_formula_are_not_used(tmp_path):
    source = """
        from pysat.solvers import Solver
        def encode(n):
            x = {(a, b): a * n + b + 1 for a in range(n) for b in range(n)}
            return [[x[1, 0]], [-x[1, 0]], *([x[a, b], 1] for a, b in x)]
        small = encode(3)
        large = encode(4)
        Solver(bootstrap_with=small).solve()
        """
    assert "x[0, 3]" not in explained(tmp_path, source, "--full")


def test_two_variables_with_one_number(tmp_path):
    source = "def v(a, b):\n    return 2 * a + b + 1\n"
    source += "s.add_clause([v(0, 2)])\ns.add_clause([-v(1, 0)])\ns.solve()\n"
    assert "x3 is v(0, 2) of s.py:3 and v(1, 0) of s.py:3" in explained(tmp_path, START + source)
    source = "from pysat.card import CardEnc\n"
    source += "s.append_formula(CardEnc.atmost([1, 2, 3], 1))\ns.append_formula([[1], [-4]])\n"
    text = explained(tmp_path, f"{START}{source}s.solve()\n")
    assert "x4 is a variable of s.py:5 and a helper of s.py:4" in text


def test_a_scripts_text_stays_text(tmp_path):
    source = "for n, who in enumerate(['\\x1b[2J', '<b>\\n']):\n"
    source += "    s.add_clause([1 - 2 * n])  # \x1b[1m <blink>\ns.solve()\n"
    assert "\x1b" not in explained(tmp_path, START + source, "--save", "f.cnf")
    assert "<blink>" not in run_script(tmp_path, "--format", "html", "s.py").stdout
    assert "\x1b" not in (tmp_path / "f.cnf").read_text()
    answer = json.loads(run_script(tmp_path, "--format", "json", "s.py").stdout)
    assert answer["groups"] == run_json("mus", tmp_path / "f.cnf")["groups"]


@pytest.mark.parametrize("option", ["-o", "--save"])
@pytest.mark.parametrize("target", ["s.py", "rules.py"])
def test_no_output_replaces_the_source(option, target, tmp_path):
    (tmp_path / "rules.py").write_text("RULES = [[1], [-1]]\n")
    (tmp_path / "s.py").write_text(
        f"{START}import rules\ns.append_formula(rules.RULES)\ns.solve()\n"
    )
    before = (tmp_path / target).read_text()
    assert run_script(tmp_path, option, target, "s.py").returncode == 2
    assert (tmp_path / target).read_text() == before


@posix
def test_another_environment(tmp_path, monkeypatch):
    import venv

    venv.create(tmp_path / "env")
    python = tmp_path / "env" / "bin" / "python"
    (tmp_path / "s.py").write_text(f"{START}s.add_clause([1])\ns.solve([-1])\n")
    done = run_script(tmp_path, "--python", python, "s.py")
    assert done.returncode == 2 and "has no module pysat; --python" in done.stderr
    (tmp_path / "only").mkdir()  # it gets PySAT, and nothing of qxcnf
    for path in Path(sys.modules["pysat"].__file__).parent.parent.glob("*"):
        if path.name.startswith(("pysat", "pysolvers", "pycard", "six")):
            (tmp_path / "only" / path.name).symlink_to(path)
    (next((tmp_path / "env").glob("lib/*/site-packages")) / "a.pth").write_text(f"{tmp_path}/only")
    assert run_script(tmp_path, "--python", python, "s.py").returncode == 1
    monkeypatch.delenv("VIRTUAL_ENV", raising=False)
    monkeypatch.setenv("PATH", f"{python.parent}{os.pathsep}{os.defpath}")
    assert default_python("s.py") == str(python)
    monkeypatch.setenv("PATH", os.defpath)
    assert default_python("s.py") == sys.executable
    monkeypatch.setenv("VIRTUAL_ENV", str(tmp_path / "env"))
    assert default_python("s.py") == str(python)


def test_cpmpy_with_an_objective_a_list_and_unpacked_names(tmp_path):
    source = """
        import cpmpy as cp
        a, b = cp.intvar(0, 5, shape=2)
        on = cp.boolvar()
        rules = [
            on.implies(a > b),
            a < b,
        ]
        model = cp.Model(rules, minimize=abs(a - b))
        model += on
        model += 1 < 2
        model.solve()
        """
    text = explained(tmp_path, source)
    assert text.startswith("The 3 constraints") and "s.py:9: model += on" in text
    assert "s.py:5:" in text and "says that on.implies(a > b)" in text


@posix
def test_ctrl_c_during_a_solve_says_how_to_go_on(tmp_path):
    source = (SCRIPTS / "talks.py").read_text().replace("print(", "print('now', flush=True); (")
    (tmp_path / "s.py").write_text(source)
    command = [*COMMAND, "run", "--python", sys.executable, "s.py"]
    options = {"cwd": tmp_path, "stderr": subprocess.PIPE, "start_new_session": True}
    with subprocess.Popen(command, text=True, **options) as process:
        assert process.stderr.readline() == "now\n"
        time.sleep(0.5)
        os.killpg(process.pid, signal.SIGINT)
        assert "--solve 1" in process.stderr.read()
    assert process.returncode == 3


def test_native_constraints_and_solves_in_other_processes(tmp_path):
    source = """
        from pysat.card import CardEnc, EncType
        from pysat.formula import CNFPlus
        from pysat.solvers import Solver
        f = CNFPlus()
        f.extend(CardEnc.atleast([1, 2, 3], 2, encoding=EncType.native))
        f.append([[1, 2, 3], 1], is_atmost=True)
        Solver(name="minicard", bootstrap_with=f).solve()
        """
    text = explained(tmp_path, source)
    assert "s.py:5:" in text and "s.py:6:" in text and "hands them over" not in text
    source = "import multiprocessing as m\ndef job(n):\n    return s.solve([1, -1])\n"
    source += "if __name__ == '__main__':\n    print(m.Pool(1).map(job, [0]))\n"
    (tmp_path / "s.py").write_text(START + source)
    done = run_script(tmp_path, "s.py")
    assert done.returncode == 2 and "[False]" in done.stderr and "other processes" in done.stderr

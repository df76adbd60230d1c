"""Generated scripts. Each clause starts with its line, and goes on with its loop's value."""

import json
import random
import re
from textwrap import dedent

import pytest

from qxcnf import read_formula
from tests.run.support import run_plainly, run_script

# The script lists what reaches the compiled solver, which the recorder does not touch.
START = """\
import json, sys
import pysolvers
from pysat.formula import CNF
from pysat.solvers import Glucose3, Solver
got = {}
add = pysolvers.glucose3_add_cl
def spy(handle, clause):
    got[id(handle)] = got.get(id(handle), ()) + (json.dumps(list(clause)),)
    return add(handle, clause)
pysolvers.glucose3_add_cl = spy
solver, other, plain, cnf = Solver(name="g3"), Glucose3(), [], CNF()
"""
# HERE is the number of its line, ABOVE that of the line above, and N makes a name unique.
STYLES = [
    "for i in range(3):\n    solver.add_clause([HERE, -(500 + i)])",
    "for i in range(3):\n    plain.append((HERE, -(500 + i)))",
    "for i in range(3):\n    cnf.append([HERE, -(500 + i)])",
    "for i in range(3):\n    plain += [[HERE, -(500 + i)]]",
    "for i in range(3): solver.add_clause(x for x in [HERE, -(500 + i)])",
    "plain.extend([HERE, -(500 + i)] for i in range(3))",
    "cnf.extend([[HERE, -(500 + i)] for i in range(3)])",
    "some = [[HERE, -(500 + i)] for i in range(3)]\nfor clause in some:\n    plain.append(clause)",
    "some = [[HERE, -(500 + i)] for i in range(3)]\nplain += [list(c) for c in some]",
    "some = [[HERE, -(500 + i)] for i in range(3)]\nsolver.append_formula(CNF(from_clauses=some))",
    "some = [[HERE, -(500 + i)] for i in range(3)]\nfor k in range(3):\n    cnf.append(some[k])",
    "plain += [\n    [HERE],\n    [HERE, 700],\n]",
    "for i in range(3):\n    late = []\n    plain.append(late)\n    late += [ABOVE, -(500 + i)]",
    "buffer = [0, 0]\nfor i in range(3):\n    buffer[:] = BELOW, -(500 + i)\n"
    "    cnf.append(buffer)",
    "buffer = [0, 0]\nfor i in range(3):\n    buffer[:] = BELOW, -(500 + i)\n"
    "    solver.add_clause(buffer)\nbuffer.clear()",
    "i = 0\nwhile i < 3:\n    plain.append([HERE, -(500 + i)])\n    i += 1",
    "def madeN():\n    for i in range(3):\n        yield [HERE, -(500 + i)]\ncnf.extend(madeN())",
    "def madeN():\n    return ([HERE, -(500 + i)] for i in range(3))\nplain.extend(madeN())",
    "def ruleN(day):\n    '''Its text stays.'''\n    plain.append([HERE, -(500 + day)])\n"
    "for i in range(3):\n    ruleN(i)\nprint(ruleN.__doc__)",
    "def helpN(literals):\n    plain.append(literals)\n    return [-x for x in literals]\n"
    "for i in range(3):\n    helpN([HERE, -(500 + i)])",
    "class EncoderN:\n    def add(self, clause):\n        solver.add_clause(clause)\n"
    "    def rules(self):\n        for i in range(3):\n            self.add([HERE, -(500 + i)])\n"
    "EncoderN().rules()",
    "for i in range(3):\n    other.add_clause([HERE, 600 + i])\nother.solve()",
    "def namesN(a):\n    plain.append([HERE])\n    return sorted(locals())\nprint(namesN(1))",
]
ENDINGS = ["", "sys.exit(7)", "sys.exit('over')", "{}['missing']", "solver.add_clause([0])"]


def script(seed):
    rng = random.Random(seed)
    chosen = STYLES[seed % 8 :: 8] + rng.sample(STYLES, 6)
    rng.shuffle(chosen)
    parts = [re.sub(r"N\b", str(number), style) for number, style in enumerate(chosen)]
    handing = rng.choice(
        ["solver.append_formula(%s)", "for each in %s:\n    solver.add_clause(each)"]
    )
    parts += [handing % "plain", handing % rng.choice(["cnf", "cnf.clauses", "cnf.copy()"])]
    parts += ["solver.add_clause([HERE])", "solver.add_clause([-ABOVE])"]
    parts += ["print(solver.solve(), sys.argv, __name__, input())"]
    parts += ["print(json.dumps(got[id(solver.solver.glucose)]), flush=True)", ENDINGS[seed % 5]]
    lines = (START + "\n".join(parts)).split("\n")
    for number, line in enumerate(lines, 1):
        for word, value in {"HERE": number, "ABOVE": number - 1, "BELOW": number + 1}.items():
            line = line.replace(word, str(value))
        lines[number - 1] = line
    return "\n".join(lines) + "\n"


@pytest.mark.parametrize("seed", range(16))
def test_the_formula_the_origins_and_the_behaviour(seed, tmp_path):
    (tmp_path / "s.py").write_text(script(seed))
    arguments = ["s.py", "--choices", "-o"]
    plain = run_plainly(tmp_path, *arguments, stdin="typed\n")
    done = run_script(tmp_path, "-q", "--save", "f.cnf", *arguments, stdin="typed\n")
    assert done.returncode == 1 and done.stderr == plain.stdout + plain.stderr
    formula = read_formula(tmp_path / "f.cnf", strict=True)
    got = [tuple(json.loads(clause)) for clause in json.loads(plain.stdout.splitlines()[-1])]
    assert list(formula.clauses) == got
    source = script(seed).split("\n")
    for position, (line, *rest) in enumerate(got[:-1]):
        origin = formula.provenance.origins[formula.first_position(formula.owners[position])]
        assert origin[:3] == ("s.py", line, source[line - 1].strip()) and not origin.is_handover
        if rest and rest[0] < 0:
            assert formula.groups[position] == f"s.py:{line} i={-rest[0] - 500}"


@pytest.mark.parametrize("ending", ENDINGS)
def test_the_exit_of_the_script_is_told(ending, tmp_path):
    source = (
        f"import sys, pysat.solvers\nsolver = pysat.solvers.Solver()\nsolver.solve()\n{ending}\n"
    )
    (tmp_path / "s.py").write_text(source)
    code = run_plainly(tmp_path, "s.py").returncode
    done = run_script(tmp_path, "s.py")
    assert done.returncode == 0 and ("Then the script" in done.stdout) == bool(code)
    assert ("code 7" in done.stdout) == (code == 7)


def test_odd_python_runs_as_it_is(tmp_path):
    (tmp_path / "s.py").write_text(
        dedent("""\
        "Its text."
        from __future__ import annotations
        import asyncio, dataclasses, os, pickle, sys
        @dataclasses.dataclass
        class Box:
            items: list[int] = dataclasses.field(default_factory=list)
            for size in range(2):
                rows = [[n] for n in range(3)]
        async def late(n):
            found = []
            for i in range(n):
                found.append([i, await asyncio.sleep(0, i)])
            return found
        def written():
            stream = open("out", "w")
            lines = []
            for i in range(2):
                lines.append([i])
                del i
                lines.append([2])
            stream.write(str(lines))
        written()
        match [1, [2]]:
            case [a, [b]]: print([[a, c] for c in (b,) if (last := c)], last)
        first, *others = list(range(3))
        print(asyncio.run(late(2)), pickle.loads(pickle.dumps(Box([1]))), open("out").read())
        print(__doc__, Box.__annotations__, sorted(globals()), sys.path[0], __file__)
        """)
    )
    plain = run_plainly(tmp_path, "s.py")
    done = run_script(tmp_path, "s.py")
    assert plain.returncode == 0 and done.stderr.startswith(plain.stdout)
    assert done.returncode == 2 and "made no solve" in done.stderr


def test_a_module_and_its_package(tmp_path):
    (tmp_path / "plan").mkdir()
    (tmp_path / "plan" / "rules.py").write_text("RULES = [\n    [1],\n    [-1],\n]\n")
    main = "import sys\nfrom pysat.solvers import Solver\nfrom .rules import RULES\n"
    main += "print(sys.argv[1:], __package__, Solver(bootstrap_with=RULES).solve())\n"
    (tmp_path / "plan" / "__main__.py").write_text(main)
    done = run_script(tmp_path, "-m", "plan", "--full")
    assert done.stderr == run_plainly(tmp_path, "-m", "plan", "--full").stdout
    assert re.findall(r"rules.py:\d: (.*)", done.stdout) == ["[1],", "[-1],"]


@pytest.mark.parametrize("source", ["x = (\n", "import broken\n", "1 / 0\n"])
def test_a_script_that_fails_first(source, tmp_path):
    (tmp_path / "broken.py").write_text("def f():\n    [].append([1 // 0])\nf()\n")
    (tmp_path / "s.py").write_text(source)
    *traceback, ours = run_script(tmp_path, "s.py").stderr.splitlines()
    assert traceback == run_plainly(tmp_path, "s.py").stderr.splitlines()
    assert "failed with" in ours and "before any solve" in ours

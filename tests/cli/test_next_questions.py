"""What a user asks after the first screen: a known solution, a change of bounds, and `check`."""

import json
import random
import re
from itertools import combinations

import cpmpy as cp
import pytest

import qxcnf
from qxcnf.report.terminal import words_of
from qxcnf.report.terms import sum_words
from tests.report.truth.test_amounts import Model
from tests.support import CAR, HARD, assert_one_line, flowed, read, run, run_json

PACKING = "".join(f"@thing_{n} 1 a{n} 1 b{n} >= 1 ;\n" for n in range(3)) + (
    "@bin_1 3 a0 3 a1 3 a2 <= 4 ;\n@bin_2 3 b0 3 b1 3 b2 <= 2 ;\n"
)


def counter(steps):
    """A bit that flips in each step, and must end as it began. Step 7 forgets to flip it."""
    lines = ["c qx group tied", "1 -99 0", "-1 99 0", f"-{steps + 1} 99 0", f"{steps + 1} -99 0"]
    for step in range(1, steps + 1):
        sign = -1 if step == 7 else 1
        lines += [f"c qx group flip {step}", f"{step} {sign * (step + 1)} 0"]
        lines.append(f"{-step} {-sign * (step + 1)} 0")
    names = [f"c var {v} bit{v}" for v in range(1, steps + 2)]
    return "\n".join([*names, f"p cnf 99 {2 * steps + 4}", *lines, ""])


def test_a_wide_conflict_gives_advice_that_names_the_bug(tmp_path):
    text = flowed(run("explain", stdin=counter(30)).stdout)
    assert "too wide to show in steps: 31 of them" in text
    advice = re.search(r"Then (--.*?) names", text)[1]
    (tmp_path / "FILE").write_text("".join(f"{'-' * (v % 2)}bit{v}\n" for v in range(1, 32)))
    text = flowed(run("explain", *advice.split(), stdin=counter(30), cwd=tmp_path).stdout)
    assert "break 1 of the 31" in text
    assert '"flip 7", in 1 clause' in text
    assert "bit8 requires bit7, but bit8 is on and bit7 is off" in text


def test_a_broken_inequality_shows_its_true_terms_and_their_total():
    assumed = ["--assume=a0", "--assume=-a1", "--assume=a2", "--assume=b1"]
    text = flowed(run("explain", "--all", *assumed, stdin=PACKING).stdout)
    assert "3 a0 + 3 a1 + 3 a2 is at most 4, but its true terms are 3 a0 + 3 a2 = 6" in text
    assert "is at most 2, but its true terms are 3 b1 = 3, with 2 terms not given" in text


@pytest.mark.parametrize("odd", [(3, "overtime"), (-2, "job7_press"), (9, "job7_press")])
@pytest.mark.parametrize("place", [0, 11, 30])
def test_an_odd_term_stays_in_view(odd, place):
    terms = [(2, f"job{n}_press") for n in range(10, 40)]
    terms.insert(place, odd)
    words = words_of(" ".join(sum_words(terms, most_terms=6)))
    assert any(word.split()[-2:] == [str(abs(odd[0])), odd[1]] for word in words)
    assert len(" ".join(words)) < 80


def test_a_weight_in_the_wrong_unit_shows_and_makes_no_sum_of_foreign_numbers():
    costs = [48000 if n == 7 else 20 + n for n in range(12)]
    text = "@budget " + " ".join(f"{cost} fund{n}" for n, cost in enumerate(costs)) + " <= 700 ;\n"
    text += "@two 1 fund5 1 fund6 1 fund7 1 fund8 1 fund9 >= 2 ;\n"
    text += "".join(f"@needs_{n} -1 fund{n} 1 fund7 >= 0 ;\n" for n in (5, 6, 8))
    printed = flowed(run("explain", stdin=text).stdout)
    assert "+ 48000 fund7 is at most 700" in printed and "asks for" not in printed


@pytest.mark.parametrize("output", [["--full"], ["--format=html"]])
def test_full_text_and_page_have_every_term(output):
    terms = " ".join(f"{2 + n % 3} job{n}_{'abc'[n % 3]}" for n in range(60))
    text = f"@cap {terms} <= 5 ;\n@need 1 job0_a 1 job1_b 1 job2_c >= 3 ;"
    printed = run("explain", *output, stdin=text).stdout
    assert all(f"{2 + n % 3} job{n}_" in printed for n in range(60))


@pytest.mark.parametrize("seed", range(16))
def test_a_relaxed_solution_meets_the_moved_bounds(seed):
    model = Model(seed)
    explanation = qxcnf.explain(model.as_opb(), relax="load*", solution=True)
    least = next((by for by in range(40) if model.holds("load", True, by)), None)
    if least == 0:
        assert explanation.result.status == "satisfiable"
        return
    (amount,) = explanation.amounts
    if least is None:
        assert amount.status == "other-conflicts" and explanation.result.solution is None
        return
    assert (amount.status, amount.change) == ("smallest", least)
    true = set(explanation.result.model)
    for label, (terms, relation, bound) in model.rules.items():
        total = sum(weight for variable, weight in terms.items() if variable in true)
        assert relation == ">=" or total <= bound + least * label.startswith("load")
        assert relation == "<=" or total >= bound


def test_the_solution_file_says_what_it_needs(tmp_path):
    path = tmp_path / "s"
    answer = run_json("explain", "--relax=bin*", "--solution", path, stdin=PACKING)
    assert [(each["change"], each["status"]) for each in answer["amounts"]] == [(2, "smallest")]
    assert path.read_text().startswith(
        '# This is a solution only with the upper bound of each "bin'
    )
    moved = PACKING.replace("<= 4", "<= 6").replace("<= 2", "<= 4")
    assert run("check", "--assume-file", path, stdin=moved).returncode == 0
    assert run("check", "--assume-file", path, stdin=PACKING).returncode == 1


def test_one_bound_may_need_more_than_all():
    assert qxcnf.explain(read(PACKING), relax="bin_2").amounts[0].change == 4


def test_relaxing_a_count_that_is_written_as_clauses():
    model = Model(10)
    explanation = qxcnf.explain(model.as_clauses(), relax="task*", solution=True)
    assert explanation.amounts[0].after == 1
    assert all({1 + n, 2 + n, 3 + n} & set(explanation.result.model) for n in (0, 3, 6, 9))


def test_relaxing_integers():
    start = cp.intvar(0, 50, shape=2, name="start")
    rules = {"order": start[0] + 7 <= start[1], "release": start[0] >= 3, "due": start[1] <= 8}
    explanation = qxcnf.explain(rules, relax="due", solution=True)
    assert explanation.amounts[0].after == 10
    assert explanation.result.solution == {"start[0]": 3, "start[1]": 10}


def test_what_cannot_be_relaxed():
    assert_one_line(run("explain", "--relax=bim*", stdin=PACKING), 2, "--relax", "bim*")
    assert_one_line(run("explain", "--relax=*", stdin=PACKING), 2, "--relax", "same direction")
    assert_one_line(run("explain", "--relax=bin*", "--all", stdin=PACKING), 2, "--relax")


def test_check():
    done = run("check", stdin=PACKING.replace("<= 4", "<= 9"))
    assert (done.returncode, done.stdout, done.stderr) == (0, "The formula is satisfiable.\n", "")
    for arguments in (["check", CAR], ["check", CAR, "--format=json"]):
        done = run(*arguments)
        verdict = "" if arguments[2:] else "The formula is unsatisfiable.\n\n"
        assert done.returncode == 1
        assert done.stdout == verdict + run("explain", *arguments[1:]).stdout
    done = run("check", "--timeout=0.5", "--format=json", stdin=HARD)
    assert (done.returncode, json.loads(done.stdout)["status"]) == (3, "unknown")


@pytest.mark.parametrize("seed", range(4))
def test_a_chain_of_alternatives_names_the_versions(seed):
    rng = random.Random(seed)
    cut = rng.randint(4, 5)
    names = {f"{package}={n}": 0 for package in ("app", "lib", "cli") for n in range(1, 10)}
    names = {name: number for number, name in enumerate(names, 1)}
    rules = {}
    for package, versions in (("app", range(1, cut + 1)), ("cli", range(cut + 1, 10))):
        rules[f"install {package}"] = [[names[f"{package}={n}"] for n in range(1, 10)]]
        for n in range(1, 10):
            needed = [names[f"lib={version}"] for version in versions]
            rules[f"{package} {n} needs lib"] = [[-names[f"{package}={n}"], *needed]]
    rules["one lib"] = list(combinations([-names[f"lib={n}"] for n in range(1, 10)], 2))
    rules = dict(rng.sample(sorted(rules.items()), len(rules)))
    text = flowed(qxcnf.explain(qxcnf.build_formula(rules, names=names)))
    assert f'"app * needs lib" constraints mean that one of lib={{1-{cut}}} is on' in text
    assert f'"cli * needs lib" constraints mean that one of lib={{{cut + 1}-9}} is on' in text
    assert '"one lib" cannot hold' in text

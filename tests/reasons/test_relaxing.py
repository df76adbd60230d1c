"""An amount and its solution hold of the constraints as their author stated them."""

import random
from itertools import combinations

import pytest
from pysat.card import CardEnc, EncType
from pysat.formula import IDPool

import qxcnf
from tests.support import CASES, flowed, run, run_json

FOLDER = CASES / "defaults"
ENCODINGS = [name for name in vars(EncType) if name.isalpha() and name != "native"]
AT_MOST_ONE = ("pairwise", "ladder", "bitwise")


def test_a_variable_of_one_group_is_counted_too(tmp_path):
    done = run("explain", FOLDER / "cap.cnf", "--relax=cap", "--solution", tmp_path / "s")
    assert "an upper bound of 2 in place of 1" in flowed(done.stdout)
    assert (tmp_path / "s").read_text().splitlines()[1:] == ["ann", "bob", "-cy", "-dee"]
    done = run("explain", FOLDER / "cover.cnf", "--relax=cover")
    assert "a lower bound of 2 in place of 3" in flowed(done.stdout)


def test_a_step_cites_the_clauses_that_it_uses():
    assert "x1 is false (line 5)" in run("explain", FOLDER / "line.cnf").stdout
    text = (FOLDER / "line.cnf").read_text().replace("-1 0", "-4 -1 0")
    assert "x1 is false (lines 3-5)" in run("explain", stdin=text).stdout


def test_a_satisfiable_formula_is_said_to_be_so_with_including():
    assert run_json("mus", CASES / "satisfiable.cnf", "--including=1")["status"] == "satisfiable"


def encoded(literals, bound, is_upper, encoding, pool):
    if not is_upper:
        literals, bound = [-x for x in literals], len(literals) - bound
    if encoding == "spelled out":
        return [[-x for x in some] for some in combinations(literals, bound + 1)]
    return CardEnc.atmost(literals, bound, vpool=pool, encoding=getattr(EncType, encoding)).clauses


@pytest.mark.usefixtures("in_process")
@pytest.mark.parametrize("has_names", [True, False])
@pytest.mark.parametrize("encoding", [*ENCODINGS, "spelled out"])
def test_each_solution_meets_the_authors_own_bounds(encoding, has_names):
    for seed in range(6):
        rng = random.Random(seed)
        size = rng.randint(5, 7)
        is_upper = seed % 2 == 0
        slack = 1 if encoding in AT_MOST_ONE else rng.randint(1, 2)
        bound = slack if is_upper else size - slack
        counted = rng.sample(range(1, size + 1), size)
        pool = IDPool(start_from=size + 1)
        rules = {"count": encoded(counted, bound, is_upper, encoding, pool)}
        forced = rng.sample(counted, rng.randint(slack + 1, size - 1))
        rules |= {f"fix {v}": [[v if is_upper else -v]] for v in forced}
        names = {f"v{v}": v for v in counted} if has_names else None
        explanation = qxcnf.explain(
            qxcnf.build_formula(rules, names=names), relax="count", solution=True
        )
        (amount,) = explanation.amounts
        moved = len(forced) if is_upper else size - len(forced)
        assert (amount.status, amount.change) == ("smallest", len(forced) - slack)
        assert (amount.before, amount.after) == (bound, moved) or not (has_names or amount.before)
        values = {v: explanation.solution[f"v{v}" if has_names else str(v)] for v in counted}
        assert sum(values.values()) == moved and all(values[v] == is_upper for v in forced)

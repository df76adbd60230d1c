"""What a sum and its amounts say, and when `explain` has one."""

import re
import time

import pytest
from pysat.formula import IDPool

import qxcnf
from benchmarks.linked import berths
from qxcnf import tuning
from qxcnf.cli.main import main
from qxcnf.formula.subformula import Subformula
from qxcnf.report.status import remark
from qxcnf.search.mus import shortage as witnesses
from qxcnf.solvers.counting import highs, relaxation
from qxcnf.solvers.counting.cache import BoundCache
from qxcnf.solvers.counting.shortages import ShortageSearch
from tests.counting import models
from tests.support import CASES, ROOT, check_totals, flowed, forks, owner, read, run, run_json

WARD = ROOT / "docs/examples/ward.cnf.xz"


def test_links_are_on_neither_side():
    path = CASES / "faults" / "sides-swapped.cnf.xz"
    text = flowed(run("explain", path).stdout)
    assert 'The 8 "lectures *" constraints ask for 16 in all' in text
    assert '"clash *" constraints allow 15. Both totals count which of at_' in text
    assert 'The 8 "needs room *" constraints link what is asked for to what is allowed.' in text
    shortage = run_json("explain", path)["shortage"]
    check_totals(shortage)
    for bound in shortage["demands"] + shortage["supplies"]:
        assert bound["link"] == bound["groups"][0].startswith("needs room")


@pytest.mark.parametrize("encoding", ["seqcounter", "cardnetwrk", "mtotalizer", "kmtotalizer"])
def test_each_encoding_of_a_limit_gets_its_amount(encoding):
    pool = IDPool()
    on = {(job, host): pool.id((job, host)) for job in range(22) for host in "ab"}
    rules = {f"job {job}": [[on[job, "a"], on[job, "b"]]] for job in range(22)}
    for number, host in enumerate("ab"):
        rules[f"cap {number}"] = models.at_most([on[j, host] for j in range(22)], 9, pool, encoding)
    (amount,) = qxcnf.explain(qxcnf.build_formula(rules, names=on)).amounts
    assert (amount.kind, amount.before, amount.after, amount.status) == ("cap *", 9, 11, "smallest")


def test_a_tight_count_gets_the_smallest_amount():
    terms = " ".join(f"+1 x{v}" for v in range(1, 301))
    amounts = qxcnf.explain(read(f"{terms} <= 150 ;\n{terms} >= 151 ;")).amounts
    assert [(each.after, each.status) for each in amounts] == [(151, "smallest"), (150, "smallest")]


@forks
def test_a_shortage_that_explain_settles_for_is_an_answer(monkeypatch, capfd):
    monkeypatch.setattr(witnesses, "settle_shortage", lambda state: None)
    assert main(["explain", str(WARD), "--format", "json"]) == 0
    said = capfd.readouterr()
    assert '"status": "stopped"' in said.out and '"demanded"' in said.out
    assert "fewer may do" in said.err and "stopped early" not in said.err


@forks
def test_a_shortage_in_hand_outlasts_a_timeout(monkeypatch):
    monkeypatch.setattr("qxcnf.solvers.counting.turns.COUNTING_PROOF_CONFLICTS", 1)
    monkeypatch.setattr(witnesses, "settle_shortage", lambda state: time.sleep(60))
    explanation = qxcnf.explain(models.gates(), timeout=4)
    assert explanation.result.status == "stopped"
    assert (explanation.shortage.demanded, explanation.shortage.allowed) == (22, 21)


def test_an_answer_of_a_stopped_search_gets_no_verdict():
    done = run("verify", stdin="c schema: 1\nc kind: mus\nc status: unknown\n")
    assert done.returncode == 3 and "its search was stopped" in done.stdout


BUDGETS = """COUNTING_WORK GUESS_WORK COUNTING_WASTE GUESS_CONFLICTS BOUND_CONFLICTS FIRST_TURN
WEIGHT_CONFLICTS PARTIAL_SUM_WORK WEIGHT_WORK PROGRAM_VISITS INTEGER_NODES COUNTING_PROOF_CONFLICTS
"""


def shrink_budgets(monkeypatch, names, factor):
    for name in names:
        budget = getattr(owner(name), name)
        if isinstance(budget, tuple):
            monkeypatch.setattr(owner(name), name, tuple(max(1, each // factor) for each in budget))
        else:
            monkeypatch.setattr(owner(name), name, max(1, budget // factor))


@forks
@pytest.mark.parametrize("model", [lambda: berths(19), models.gates, models.lorries])
def test_a_hundredth_of_each_budget_still_finds_the_shortage(model, monkeypatch):
    shrink_budgets(monkeypatch, [*BUDGETS.split(), "CONFLICTS_PER_SCALE"], 100)
    assert qxcnf.explain(model(), timeout=100).shortage


@forks
@pytest.mark.parametrize("budget", ["COUNTING_WORK", "PROGRAM_VISITS"])
@pytest.mark.parametrize("question", ["mus", "mcs"])
def test_a_turn_that_runs_out_is_not_finished_and_goes_on(budget, question, monkeypatch, capfd):
    monkeypatch.setattr(owner(budget), budget, 50)
    monkeypatch.setattr("qxcnf.solvers.counting.relaxation.STEPS_PER_COUNT", 0)
    monkeypatch.setattr("qxcnf.solvers.counting.budget.CONFLICTS_PER_SCALE", 10)
    ask = qxcnf.find_mus if question == "mus" else qxcnf.find_mcs
    assert ask(berths(19), timeout=100, verbose=True).status == "minimal"
    turns = re.findall("counting's turn: .* s, (.*)", capfd.readouterr().err)
    assert set(turns[:-1]) == {"not finished"} and turns[-1] == "a shortage"


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("p cnf 2 1\n1 2 0", "'c qx group'"),
        ("p cnf 2 1\nc cover\n1 2 0", "--sections"),
        ("p cnf 2 1\nc qx group cover\n1 2 0", "as inequalities"),
        ("+1 a +2 b >= 2 ;", "--solver cp-sat"),
    ],
)
def test_the_advice_after_no_answer_fits_the_input(text, advice):
    assert advice in remark(read(text), qxcnf.Result("mus", "unknown"))


@pytest.mark.parametrize("is_short", [True, False])
def test_the_interior_point_method_gives_a_sum_or_a_point(is_short, monkeypatch):
    monkeypatch.setattr(relaxation, "INTERIOR_ROWS", 0)
    monkeypatch.setattr(highs.Program, "solve", lambda *_: highs.LpAnswer(is_cut_short=True))
    formula = berths(10)
    absent = set() if is_short else {0}
    search = ShortageSearch(Subformula.of(formula), BoundCache(), tuning.COUNTING_WORK)
    shortage = search.shortage(absent, scale=10)
    assert (shortage is not None) == is_short
    if is_short:
        assert shortage.adds_up() and shortage.demanded - shortage.allowed == 1
    else:
        assert search.is_finished

"""What a sum and its amounts say, and when `explain` has one."""

import time

import pytest
from pysat.formula import IDPool

import qxcnf
from qxcnf import tuning
from qxcnf.cli.main import main
from qxcnf.search.mus import find as mus
from tests.counting import models
from tests.support import CASES, ROOT, check_totals, flowed, forks, read, run, run_json

WARD = ROOT / "docs/examples/ward.cnf.xz"


def test_links_are_on_neither_side():
    path = CASES / "faults" / "sides-swapped.cnf.xz"
    text = flowed(run("explain", path).stdout)
    assert 'The 8 "lectures *" constraints ask for 16 in all' in text
    assert '"clash *" constraints allow 15. That counts which of at_' in text
    assert 'The 8 "needs room *" constraints link the two sides.' in text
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
    monkeypatch.setattr(mus, "settle_shortage", lambda state: None)
    assert main(["explain", str(WARD), "--format", "json"]) == 0
    said = capfd.readouterr()
    assert '"status": "stopped"' in said.out and '"demanded"' in said.out
    assert "fewer may do" in said.err and "stopped early" not in said.err


@forks
def test_a_shortage_in_hand_outlasts_a_timeout(monkeypatch):
    monkeypatch.setattr(tuning, "COUNTING_PROOF_CONFLICTS", 1)
    monkeypatch.setattr(mus, "settle_shortage", lambda state: time.sleep(60))
    explanation = qxcnf.explain(models.gates(), timeout=4)
    assert explanation.result.status == "stopped"
    assert (explanation.shortage.demanded, explanation.shortage.allowed) == (22, 21)


def test_an_answer_of_a_stopped_search_gets_no_verdict():
    done = run("verify", stdin="c schema: 1\nc kind: mus\nc status: unknown\n")
    assert done.returncode == 3 and "its search was stopped" in done.stdout

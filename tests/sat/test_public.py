"""A release of PySAT that has not been tested: its private calls are tried first."""

import pytest
from hypothesis import given

from qxcnf.proof.check import Addition, check_proof
from qxcnf.search.mus.find import find_mus
from qxcnf.solvers.sat import start
from qxcnf.solvers.sat.probe import private_calls_work
from qxcnf.solvers.sat.proof import lemmas_of
from qxcnf.solvers.sat.public import Public
from qxcnf.solvers.tally import Tally
from qxcnf.tuning import FOR_PROOFS
from tests.strategies import formulas, pigeonhole
from tests.support import check_mus, cnf, forks, patched, run, satisfiable, search

UNTESTED = "import pysat; pysat.__version__ = '1.9.dev999'\n"
# PySAT's own classes keep the real module, and ours get one that differs.
CHANGED = (
    UNTESTED
    + """
import os, sys, types, pysat.solvers, pysolvers
sys.modules["pysolvers"] = changed = types.SimpleNamespace(**vars(pysolvers))
"""
)
CHANGES = [
    "del changed.cadical195_tracepr",
    "changed.minisat22_core = lambda *_: []",
    "changed.cadical300_solve_lim = lambda *_: os.abort()",
    "sys.modules['pysolvers'] = None",
]


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))


@forks
def test_a_release_is_probed_once(tmp_path):
    def runs_after(code):
        return run("mus", stdin=cnf(pigeonhole(3)), command=patched(code)).stderr

    failing = "import qxcnf.solvers.sat.probe as p; p.private_calls_work = lambda: False"
    assert runs_after(UNTESTED) == runs_after(UNTESTED + failing) == ""
    assert "public classes" in runs_after(UNTESTED.replace("999", "998") + failing)
    for file in (tmp_path / "qxcnf").iterdir():
        file.write_bytes(b"\xff damaged")
    assert "public classes" in runs_after(UNTESTED + failing)


def test_the_probe_accepts_this_release():
    assert private_calls_work()
    done = run("mus", stdin=cnf(pigeonhole(3)), command=patched(UNTESTED))
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize("change", CHANGES)
@forks
def test_a_changed_call_earns_one_warning(change):
    done = run("explain", stdin=cnf(pigeonhole(4)), command=patched(CHANGED + change))
    assert done.returncode == 0 and "rests on 45 clauses" in done.stdout
    assert done.stderr.count("\n") == 1 and "python-sat 1.9.dev999" in done.stderr


@pytest.mark.parametrize(
    "arguments",
    [
        "mcs --mode smallest",
        "enumerate",
        "forced",
        "redundant",
        "verify",
        "mus --mode smallest --jobs 2",
    ],
)
def test_every_question_runs_on_the_public_classes(arguments):
    text = cnf(pigeonhole(3))
    public = run(*arguments.split(), stdin=text, command=patched(CHANGED + CHANGES[-1]))
    assert public.returncode == run(*arguments.split(), stdin=text).returncode < 2


@given(formulas())
def test_answers_and_proofs_on_the_public_classes(formula):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(start, "_kind", Public)
        check_mus(formula, search(find_mus, formula))
        if max(map(abs, sum(formula.clauses, (0,)))) > 9 or satisfiable(formula.clauses):
            return
        lemmas = enumerate(
            lemmas_of(formula.clauses, FOR_PROOFS, Tally()), len(formula.clauses) + 1
        )
        steps = [Addition("", at, clause, [h + 1 for h in hints]) for at, (clause, hints) in lemmas]
    check_proof(formula.clauses, steps)

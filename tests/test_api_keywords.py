"""Every function heeds every keyword that it takes, and results stay usable."""

import inspect
import pickle

import pytest

import qxcnf
from qxcnf.input.choices import repair
from qxcnf.process.supervisor import Supervisor
from tests.support import CAR, CASES, flowed, read, run

TEXT = "c 1 A\nc 2 B\nc 3 C\nc 4 D\nc 5 aux\np cnf 5 3\nc first\n1 5 0\n-5 2 0\nc second\n3 4 0\n"
QUESTIONS = {
    qxcnf.find_mus: (),
    qxcnf.find_mcs: (),
    qxcnf.find_forced: (),
    qxcnf.find_redundant: (),
    qxcnf.explain: (),
    qxcnf.assert_satisfiable: (),
    qxcnf.explain_all: (),
    qxcnf.explain_redundant: ("B",),
    qxcnf.enumerate_sets: (),
    qxcnf.repair_choices: (),
    qxcnf.verify_answer: ([],),
}
OPTIONS = {"mode": "preferred", "split": "last", "solver": "glucose3", "jobs": 2}


class Started(Exception):
    """The first search, with what it was given."""


@pytest.mark.parametrize("question", QUESTIONS, ids=lambda question: question.__name__)
def test_every_keyword_reaches_the_search(question, tmp_path, monkeypatch):
    def start(self, name, task, size, watch, *more, **others):
        raise Started(task.args, watch)

    monkeypatch.setattr(Supervisor, "__init__", start)
    (tmp_path / "chosen").write_text("D\n")
    (tmp_path / "assumed").write_text("-C\n")
    own = {k: v for k, v in OPTIONS.items() if k in inspect.signature(question).parameters}
    with pytest.raises(Started) as caught:
        question(
            read(TEXT),
            *QUESTIONS[question],
            **own,
            timeout=0,
            sections=True,
            background="first",
            helpers="aux",
            assume="-A",
            assume_file=tmp_path / "assumed",
            choose="B",
            choices=tmp_path / "chosen",
            verbose=True,
        )
    (formula, *others), watch = caught.value.args
    (options,) = (each for each in others if hasattr(each, "solver"))
    assert own.items() <= options._asdict().items() and watch.expired and watch.on_log
    assert [formula.clauses[at] for at in formula.content.assumed] == [(-1,), (-3,)]
    assert [formula.source(at) for at in (3, 5)] == ["--assume", "--choose"]
    assert formula.label(formula.size - 1) == "D" and formula.naming.declared_helpers == {5}
    assert [formula.background_labels[at] for at in (0, 1)] == ["first", "first"]


def test_a_result_searches_for_its_text_once(monkeypatch):
    result = qxcnf.explain(qxcnf.read_formula(CAR))
    printed = str(result), result._repr_html_()
    monkeypatch.setattr(Supervisor, "__init__", None)
    assert (str(result), result._repr_html_()) == printed


def test_results_that_an_earlier_release_pickled():
    saved = pickle.loads((CASES / "saved" / "results-80f96f2.pickle").read_bytes())
    week = qxcnf.read_formula(CAR.with_name("week.cnf"))
    assert saved["mus"].groups == ("cover day 1", "leave ann day 1", "leave bob day 1")
    assert qxcnf.verify_answer(saved["formula"], saved["mus"]) and saved["formula"].warnings == ()
    assert str(saved["mus"]) == str(qxcnf.find_mus(week))
    assert str(saved["explanation"]) == str(qxcnf.explain(week))
    assert "leave bob day 1" in saved["explanation"]._repr_html_()
    expected = {
        "mcs": "no repair is cheaper",
        "redundant": "1 of the 2 clauses can go",
        "forced": "off  SKI_PACKAGE",
        "full": "SUNROOF and ROOF_RACK cannot both be on",
        "why": "SKI_PACKAGE must be off, because of",
        "all": "2 of the 4 constraints",
        "why-redundant": "is redundant",
        "listed": 'U "cover day 1"',
    }
    for key, phrase in expected.items():
        assert phrase in str(saved[key])
    assert "Removing" in str(saved["repair"].result) and saved["repair"].data
    assert saved["verdict"] and saved["summary"].complete


def test_each_front_end_spells_an_option_its_own_way():
    with pytest.raises(qxcnf.UsageError) as caught:
        qxcnf.find_mus([[1]], background="' --why")
    assert (
        str(pickle.loads(pickle.dumps(caught.value))) == "background: no group is named '' --why'"
    )
    assert "weights: input_format wcnf" in read("1 0\n").warnings[0]
    assert "weights: --input-format wcnf" in run("mus", stdin="1 0\n").stderr


def test_a_repair_that_would_not_read_back_is_refused(monkeypatch):
    monkeypatch.setattr(repair, "rewritten", lambda file, *_: file)
    model = qxcnf.read_formula(CAR.with_name("router.cnf"))
    with pytest.raises(qxcnf.InputError, match="would not read back"):
        qxcnf.repair_choices(model, CAR.with_name("router.config"))


def test_results_that_were_pickled_with_a_shortage():
    saved = pickle.loads((CASES / "saved" / "results-49bb9de.pickle").read_bytes())
    explanation = saved["explanation"]
    assert (explanation.shortage.demanded, explanation.shortage.allowed) == (21, 20)
    assert "ask for 21 in all" in " ".join(str(explanation).split())
    assert qxcnf.verify_answer(saved["formula"], explanation.result) and saved["verdict"]
    assert saved["small"].names == {1: "tea", 2: "milk"}
    assert qxcnf.find_mcs(saved["small"], mode="cheapest").cost == saved["mcs"].cost == 1
    assert "# hard" in str(qxcnf.find_mus(saved["small"]))
    assert "background is unsatisfiable" in str(saved["chosen"])
    assert (len(saved["sets"]), saved["summary"].complete) == (3, True)
    ward = CAR.with_name("ward.cnf.xz")
    assert run("verify", ward, CASES / "saved" / "shortage.json").returncode == 0


def test_what_was_saved_with_inequalities():
    folder = CASES / "saved"
    saved = pickle.loads((folder / "results-a394cd8.pickle").read_bytes())
    assert [amount.after for amount in saved["explanation"].amounts] == [1, 24]
    assert "an upper bound of 24 in place of 20" in flowed(saved["explanation"])
    assert qxcnf.verify_answer(saved["formula"], saved["mcs"]) and saved["mcs"].solution
    assert "conflicts with" in flowed(saved["mcs"]) and len(saved["sets"]) == 4
    assert qxcnf.verify_answer(saved["sewing"], saved["sewing mus"])
    assert "in place of" not in flowed(saved["sewing explanation"])
    assert qxcnf.find_mcs(saved["sewing"], solution=True).solution.keys() == {"cut", "sew", "pack"}
    for answer in ("mus.opb", "mus.dimacs", "mus.json", "mss.opb"):
        assert run("verify", folder / "shifts.opb", folder / f"shifts-{answer}").returncode == 0
    rest = qxcnf.read_formula(folder / "shifts-mss.opb")
    assert qxcnf.find_mus(rest, assume_file=folder / "shifts.solution").status == "satisfiable"
    assert qxcnf.find_mcs(qxcnf.read_formula(folder / "wishes.wbo"), mode="cheapest").cost == 2.5


def test_what_was_saved_with_integers_and_moved_bounds():
    folder = CASES / "saved"
    saved = pickle.loads((folder / "results-0.2.0.pickle").read_bytes())
    explanation = saved["plan explanation"]
    assert [amount.after for amount in explanation.amounts] == [120]
    assert "sew is at least 30" in flowed(explanation)
    assert qxcnf.verify_answer(saved["plan"], explanation.result)
    assert saved["in no mus"].status == "in-no-mus"
    relaxed = read((folder / "shifts.opb").read_text().replace("<= 20", "<= 24"))
    solution = folder / "shifts-relaxed.solution"
    assert qxcnf.find_mus(relaxed, assume_file=solution).status == "satisfiable"

"""Whatever a reason prints is true: the text and the page are read back, against a truth table."""

import json
import re
from itertools import combinations

import pytest

from qxcnf import tuning
from qxcnf.cli.main import main
from qxcnf.report.explain.by_constraint import constraints
from qxcnf.report.explain.formats import text
from tests.report.truth import reader, words
from tests.report.truth.cases import Case, Given, by_weight, models, spelled
from tests.support import check_totals, home, linux

pytestmark = pytest.mark.usefixtures("in_process")

SEEDS = range(120)
# Helper 7 is "1 and 2", and neither of its values will do.
GATE = [(-7, 1), (-7, 2), (7, -1, -2), (7, 1), (7, 2), (-7, 3), (-1, -2, -3)]
LIMITS = [
    [],
    [(tuning, "PART_CLAUSES", 3), (constraints, "MAX_STEPS", 1), (constraints, "MAX_REPEATS", 1)],
    [
        (home("reasons.find"), "CHAIN_CONSTRAINTS", 2),
        (text, "SCREEN", 10),
        (constraints, "WIDE", 3),
    ],
    [
        (tuning, "TEXT_WORK", 0),
        (tuning, "SUM_WORK", 0),
        (home("questions.explain.writing"), "LARGE_REASON", 0),
        (home("search.mus.context"), "KIND_CONFLICTS", 4),
    ],
    [(tuning, "TEXT_WORK", 40), (tuning, "PART_CLAUSES", 1), (tuning, "TEXT_CONFLICTS", 1)],
    [(home("reasons.alternatives"), "PLAIN_LAST_STEP", 2), (constraints, "WIDE", 3)],
    [(text, "SCREEN", 18), (tuning, "READ_ALL_ASSIGNMENTS", 0), (tuning, "COUNTING_CONFLICTS", 1)],
    [
        (home("reasons.find"), "SUM_CLAUSES", 0),
        (constraints, "MAX_REPEATS", 1),
        (home("reasons.readings"), "READ_LITERALS", 0),
    ],
]


@pytest.fixture(autouse=True)
def own_sentences():
    """No test may pass on the sentences of another."""
    reader.SEEN.clear()


def check_matrices(page, case, answers):
    """Each row of a picture is a part of its conflict, and each mark is a variable of the row."""
    blamed = {member for answer in answers for member in case.members_at(answer["clauses"])}
    for figure in re.findall(r"<figure>(.*?)</figure>", page, re.DOTALL):
        columns = re.findall(r'scope="col"[^>]* title="(.*?)"', figure)
        for label, cells in re.findall(rf'scope="row" title="({words.LABEL})"(.*)', figure):
            assert label in blamed
            own = {abs(literal) for clause in case.members[label] for literal in clause}
            for column, cell in zip(columns, re.findall("<td(.*?)</td>", cells), strict=True):
                assert ("9632" in cell) == (set(words.numbers(column)) <= own)


def check_sums(case, answers):
    """Each bound in JSON follows from the clauses that it cites, and the totals are their sums."""
    for answer in (answer for answer in answers if answer["shortage"]):
        shortage = answer["shortage"]
        background = case.background + [(-case.claim,)] * (answer.get("why") == "forced")
        for bound in shortage["demands"] + shortage["supplies"]:
            members = bound["groups"] + case.members_at(bound["clauses"])
            clauses = case.clauses_of(members) + background * bound["background"]
            weights = dict(zip(bound["literals"], bound["weights"], strict=True))
            for weight, assignments in by_weight(weights).items():
                is_within = bound.get("at_least", 0) <= weight <= bound.get("at_most", weight)
                assert is_within or not assignments & models(clauses)
        check_totals(shortage)


@pytest.mark.xdist_group("truth")
@pytest.mark.parametrize("seed", SEEDS)
def test_every_sentence_holds(seed, tmp_path, monkeypatch):
    for module, name, value in LIMITS[seed % len(LIMITS)]:
        monkeypatch.setattr(module, name, value)
    check(Case(seed), tmp_path)
    CHECKED.add(seed)
    REACHED.update(reader.SEEN)


@linux
@pytest.mark.xdist_group("truth")
@pytest.mark.parametrize(
    ("style", "clauses", "sentences"),
    [
        ("groups", [(1, 2), (1, -2), (-1, 2), (-1, -2)], {"alone"}),
        ("plain", GATE, {"helpers", "definition"}),
    ],
)
def test_rare_sentences_hold(style, clauses, sentences, tmp_path, monkeypatch):
    monkeypatch.setattr("qxcnf.reasons.derive.HELPER_CLAUSES", 0)
    check(Given(style, [clauses]), tmp_path)
    assert sentences <= set(reader.SEEN)
    REACHED.update(reader.SEEN)


@linux
@pytest.mark.xdist_group("truth")
def test_a_chain_of_alternatives(tmp_path, monkeypatch):
    needs = [[(-1, 3, 4)], [(-2, 3, 4)], [(-8, 5, 6)], [(-9, 5, 6)]]
    apart = [[(-3, 10, 11)], [(-4, 10, 11)], [(-5, 12, 13)], [(-6, 12, 13)]]
    one = [(-left, -right) for left in (10, 11) for right in (12, 13)]
    labels = [f"{kind} {n}" for kind in ("needs", "keeps apart") for n in range(1, 5)]
    labels += ["opening", "middle", "closing"]
    case = Given("groups", [*needs, *apart, [(1, 2)], [(8, 9)], one], labels)
    case.options, case.assumed, case.background = [], [], []
    check(case, tmp_path)
    assert reader.SEEN["alternatives"] >= 6
    REACHED.update(reader.SEEN)
    monkeypatch.setattr(constraints, "MAX_STEPS", 2)
    check(case, tmp_path)


def check(case, tmp_path):
    (tmp_path / "f.cnf").write_text("\n".join(case.rows))

    def printed(*options):
        arguments = [
            "explain",
            tmp_path / "f.cnf",
            "-qo",
            tmp_path / "out",
            *case.options,
            *options,
        ]
        assert main(list(map(str, arguments))) in (0, 1)
        return (tmp_path / "out").read_text(encoding="utf-8")

    questions = [[], ["--all"], ["--why", spelled(case.claim)]]
    if case.included:
        questions.append(["--including", case.included])
    for question in questions:
        answers = list(map(json.loads, printed(*question, "--format=json").splitlines()))
        steps = {}
        full = printed(*question, "--full")
        reader.Reader(case, answers, steps, is_full=True).read(words.from_text(full))
        reader.Reader(case, answers, steps, is_full=False).read(words.from_text(printed(*question)))
        page = printed(*question, "--format=html")
        reader.Reader(case, answers, steps, is_full=False).read(words.from_page(page))
        check_sums(case, answers)
        check_matrices(page, case, answers)


@linux
@pytest.mark.xdist_group("truth")
def test_a_shortage_beside_another_conflict(tmp_path):
    """Three rows and two columns come first, and a contradiction of two other groups last."""
    rows = [[(1, 2)], [(3, 4)], [(5, 6)]]
    columns = [list(combinations(column, 2)) for column in [(-1, -3, -5), (-2, -4, -6)]]
    others = [[(8, 9), (8, -9), (10, 11, 12)], [(-8, 9), (-8, -9), (10, 11, 13)]]
    labels = ["needs 1", "needs 2", "needs 3", "keeps apart 1", "keeps apart 2", "opening", "extra"]
    case = Given("groups", rows + columns + others, labels)
    case.options, case.assumed, case.background = ["--mode=preferred"], [], []
    case.included = None
    check(case, tmp_path)
    assert "no_amount" in reader.SEEN
    REACHED.update(reader.SEEN)


CHECKED = set()
REACHED = set()  # the kinds of sentence


@linux
@pytest.mark.xdist_group("truth")
def test_the_seeds_reach_every_kind_of_sentence():
    if len(CHECKED) < len(SEEDS):
        pytest.skip("needs all seeds to have run in this process")
    sentences = {method.__name__ for _, method in reader.SENTENCES}
    parts = {"says", "implies", "stated premises", "hard rule", "breaking values"}
    assert sentences | parts == REACHED

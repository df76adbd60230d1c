"""Constraints are known by their positions, lead back to their objects, and print as written."""

import pickle
import pickletools
import random

import pytest

import qxcnf
from tests.support import CASES, flowed, read

pytestmark = [pytest.mark.large_import, pytest.mark.usefixtures("in_process")]


@pytest.fixture
def cp():
    return pytest.importorskip("cpmpy")


def are(found, *objects):
    return len(found) == len(objects) and all(map(lambda a, b: a is b, found, objects))


@pytest.mark.parametrize("solver", ["cp-sat", "cadical195"])
@pytest.mark.parametrize("seed", range(6))
def test_constraints_that_print_alike_stay_apart_in_every_keyword(cp, seed, solver):
    rng = random.Random(seed)
    shift = cp.boolvar(shape=30, name="a_shift_with_a_long_name")
    least, most = rng.randint(15, 20), rng.randint(5, 10)
    enough, few, idle = cp.sum(shift) >= least, cp.sum(shift) <= most, cp.sum(shift) <= 29
    if seed % 2:
        for each in (enough, few, idle):
            each.set_description("limit")
    rules = rng.sample([enough, few, idle], 3)
    index = {id(each): at for at, each in enumerate(rules, 1)}
    keywords = {"solver": solver}
    assert qxcnf.find_mus(rules, **keywords).clauses == tuple(
        sorted([index[id(enough)], index[id(few)]])
    )
    assert are(qxcnf.find_mus(rules, background=few, **keywords).constraints, enough)
    assert are(qxcnf.find_mus(rules, background=[idle, enough], **keywords).constraints, few)
    (amount,) = qxcnf.explain(rules, relax=few, **keywords).amounts
    assert (amount.before, amount.after) == (most, least)
    assert qxcnf.find_mus(rules, including=idle, **keywords).status == "in-no-mus"
    assert qxcnf.find_mus(rules, including=few, **keywords).status == "minimal"
    assert are(qxcnf.find_mus([idle, enough], assume=[few], **keywords).constraints, enough)
    assert are(qxcnf.find_mus([idle], choose=[enough, few], **keywords).constraints, enough, few)
    assert qxcnf.explain([few], why=idle, **keywords).why == "forced"
    assert qxcnf.explain([idle], why=few, **keywords).why == "not-forced"
    assert qxcnf.explain_redundant([idle, few], idle)[0].why == "forced"
    assert qxcnf.explain_redundant([idle, few], few)[0].why == "not-forced"
    with pytest.raises(qxcnf.UsageError, match="not an object of the formula"):
        qxcnf.find_mus(rules, background=cp.sum(shift) <= most)


def test_an_expression_has_one_index_under_every_solver(cp):
    x = cp.intvar(0, 3, shape=3, name="x")
    rules = [cp.AllDifferent(x), x[0] * x[1] >= 0, cp.max(x) <= 1]
    for solver in ("auto", "cadical195"):
        result = qxcnf.find_mus(cp.Model(rules), solver=solver)
        assert result.clauses == (1, 3) and are(result.constraints, rules[0], rules[2])
        assert not cp.Model(result.constraints).solve()
        assert qxcnf.find_mus(rules[:2], choose=["x[0]=1", x[1] == 1], solver=solver).clauses == (
            3,
            4,
        )
    assert qxcnf.find_redundant(rules[:2]).clauses == (2,)


def test_the_members_come_back_as_they_were_given():
    clauses = [[1, 2], [-1], [3], [-2]]
    assert are(qxcnf.find_mus(clauses).constraints, clauses[0], clauses[1], clauses[3])
    assert qxcnf.find_mus(clauses, background=[clauses[1]]).clauses == (1, 4)
    rules = {("cover", 3): clauses[:2], ("cover", "late", 1): [[4]], "off": [[-2]]}
    assert are(qxcnf.find_mus(rules).constraints, rules["cover", 3], rules["off"])
    assert qxcnf.find_mus(rules, background="cover").groups == ("off",)
    inequality, clause = qxcnf.find_mus(read("+2 x1 +1 x2 >= 3 ;\n-1 x2 >= 0 ;\n")).constraints
    assert (inequality.coefficients, inequality.bound, clause) == ((2, 1), 3, (-2,))


def test_kinds_and_origins_are_data():
    rules = {"a": [[1]], "b 1": [[-1, 2]], "b 2": [[3]], "c": [[-2]]}
    formula = qxcnf.build_formula(
        rules, kinds={"a": "given", "c": "given"}, origins={"b 1": ("plan.py", 12)}
    )
    assert qxcnf.find_mus(formula, background="given").groups == ("b 1",)
    text = flowed(qxcnf.explain(pickle.loads(pickle.dumps(formula))))
    assert "2 of 2 a, c" in text and "x2 is true (plan.py:12)" in text
    with pytest.raises(qxcnf.UsageError, match="a file and a line"):
        qxcnf.build_formula(rules, origins={"a": "plan.py"})


@pytest.mark.parametrize(
    "text",
    [
        "2*a + 2*b <= 34",
        "a - b + 3 > 2*(b + c)",
        "-a - 3 != b*c",
        "a // 2 + b % 3 == (a - b)*c",
        "a**2 >= abs(b - c)",
        "(a <= 1) | (b >= 2) | ~p",
        "(p & (a == 1)).implies(max(a, b) < 4)",
        "p.implies(AllDifferent(a, b + 1, c))",
        "(a == 1) + (b == 1) <= 1",
        "p == (a < b)",
    ],
)
def test_an_expression_prints_as_it_was_written(cp, text):
    names = {name: cp.intvar(0, 20, name=name) for name in "abc"}
    names |= {
        "p": cp.boolvar(name="p"),
        "max": lambda *own: cp.max(own),
        "AllDifferent": cp.AllDifferent,
    }
    assert qxcnf.build_formula([eval(text, names)]).constraints[0].text() == text


def test_what_is_printed_in_full_means_the_same(cp):
    from tests.linear.test_integers import Model

    for seed in range(30):
        model = Model(cp, seed)
        for label, rule in model.rules.items():
            expression = qxcnf.build_formula([rule]).constraints[0]
            text = expression.text(is_brief=False)
            if not any(word in text for word in ("[", "min(", "max(", "True", "False")):
                names = vars(cp) | {
                    each.name: each for each in cp.transformations.get_variables.get_variables(rule)
                }
                assert model.rows_of(eval(text, names)) == model.meeting[label], text


def test_a_long_sum_keeps_its_bound_and_its_odd_term(cp):
    import numpy

    shift, extra = cp.boolvar(shape=(20, 3), name="shift"), cp.intvar(0, 5, name="extra")
    weighted = cp.sum(numpy.arange(2, 62) * shift.flatten()) - extra <= numpy.int64(3)
    rules = [cp.sum(shift[:, 1]) >= 19, weighted, cp.AllDifferent(shift[:2, :].flatten())]
    first, second, third = (each.text() for each in qxcnf.build_formula(rules).constraints)
    assert (first, third) == ("sum(shift[{0-19},1]) >= 19", "AllDifferent(shift[{0-1},{0-2}])")
    assert second == "2*shift[0,0] + 3*shift[0,1] + (57 more) + 61*shift[19,2] - extra <= 3"
    assert "30*shift[9,1]" in flowed(qxcnf.explain(rules[:2], full=True))


def test_values_amounts_of_equalities_and_the_nearest_miss(cp):
    x, y = cp.intvar(0, 9, name="x"), cp.intvar(0, 9, name="y")
    explanation = qxcnf.explain({"fixed": x == 4, "twice": y == 2 * x, "total": x + y == 9})
    assert '"fixed" means that x is 4.' in flowed(explanation)
    assert [(a.kind, a.bound, a.change) for a in explanation.amounts] == [
        ("fixed", "at_least", 1),
        ("total", "at_most", 3),
    ]
    z = cp.intvar(0, 1, shape=3, name="z")
    text = flowed(qxcnf.explain([z[0] != z[1], z[1] != z[2], z[0] != z[2]]))
    assert "The nearest miss: all the others hold where" in text and "--" not in text


def test_each_meaning_of_a_model(cp):
    p, q, i = cp.boolvar(name="p"), cp.boolvar(name="q"), cp.intvar(0, 5, name="i")
    total = cp.intvar(0, 9, name="sum")
    rules = {"one": p != q, "high": i >= 4, "apart": total != i}
    for solver in ("cp-sat", "cadical195"):
        own = qxcnf.find_mus(rules, solution=True, solver=solver).solution
        assert qxcnf.find_mus(rules, assume=own, solution=True, solver=solver).solution == own
        assert qxcnf.find_mus(rules, assume={"p": False, q: 0}, solver=solver).groups == ("one",)
        assert qxcnf.find_mus(rules, assume={i: 2}, solver=solver).groups == ("high",)
        assert qxcnf.find_mus(rules, assume={"i": 4, "sum": 4}, solver=solver).groups == ("apart",)
    prices = cp.cpm_array([3, 4, 5])
    for objective in (prices[i], total // (i - 4) + total % (i - 5), cp.sum([prices[i] > 3, i])):
        model = cp.Model([i >= 4], minimize=objective)
        assert qxcnf.find_mus(model).is_mus == (not model.solve())
    assert "other conflicts" not in flowed(
        qxcnf.explain({"share": total // i >= 1, "nobody": i == 0})
    )
    start = cp.intvar(0, 10**9, shape=3, name="start")
    oven = cp.Cumulative(start, [3 * 10**8] * 3, start + 3 * 10**8, [1, 1, 1], 1)
    assert qxcnf.find_mus([oven, cp.max(start) <= 5 * 10**8]).size == 2


def test_a_model_of_the_clauses_is_evaluated(cp, monkeypatch):
    from qxcnf.formula.cpmpy import translation

    monkeypatch.setattr(translation, "safe_to_translate", lambda tree: ~tree)
    x = cp.intvar(0, 3, name="x")
    for ask in (qxcnf.find_mus, qxcnf.find_mcs, qxcnf.find_forced):
        with pytest.raises(qxcnf.SearchError, match="breaks 'x > 1'"):
            ask([x > 1], solver="cadical195")


def test_a_crash_in_presolve_is_survived(cp):
    grid = cp.intvar(0, 3, shape=(2, 2), name="grid")
    assert qxcnf.find_mus([grid[grid[1, 0], grid[1, 1]] <= 2], timeout=60).status == "satisfiable"


def test_a_pickle_names_one_loader(cp):
    x = cp.intvar(0, 5, shape=2, name="x")
    rules = {"table": cp.Table(x, [[0, 1], [4, 4]]), "more": cp.sum(x) >= 8.5}
    weighted = qxcnf.build_formula(rules, weights={"table": 0.5})
    results = [
        qxcnf.explain(rules),
        qxcnf.find_mcs(weighted, mode="cheapest", explain=True),
        qxcnf.find_forced([[1]]),
    ]
    results += [
        qxcnf.explain(read("+2 x1 +3 x2 >= 4 ;\n+2 x1 +3 x2 <= 3 ;\n")),
        qxcnf.explain([[1], [-1]]),
    ]
    data = pickle.dumps([*results, weighted, qxcnf.verify_answer([[1], [-1]], [1, 2])])
    assert sum("GLOBAL" in code.name for code, _, _ in pickletools.genops(data)) == 1
    again = pickle.loads(data)
    assert again[:5] == results and list(map(str, again[:5])) == list(map(str, results))
    assert not cp.Model(again[0].result.constraints[0], x[0] == 2).solve()


def test_what_release_0_2_0_pickled():
    saved = pickle.loads((CASES / "saved" / "results-246df7d.pickle").read_bytes())
    phrases = {
        "opb mus": "2 of the 3 constraints",
        "opb explanation": "there is a solution",
        "opb cp-sat": '"need" says that 2 x1 + 3 x2 + x3 is at least 4',
        "opb relaxed": "a lower bound of 3 in place of 4",
        "opb including": "2 of the 3 constraints",
        "opb chosen": "cannot hold together",
        "opb why": "x2 must be true",
        "wbo mcs": "costs 4",
        "plan mus": "4 of the 5 constraints",
        "plan explanation": "an upper bound of 7 in place of 5",
        "plan by clauses": '"due" says that (rush) -> (pack <= 5)',
        "plan mcs": "costs 1, and conflicts with",
        "plan chosen": "The choice pack=4 cannot hold",
        "plan why": "pack >= 7 must hold, because of 2 constraints",
        "plan forced": "on cut=0",
        "unlabelled": "cut + sew >= 20",
        "booleans": "ask",
    }
    for copy in (saved, pickle.loads(pickle.dumps(saved))):
        for key, phrase in phrases.items():
            assert phrase in flowed(copy[key]), key
        assert "Constraint 2 (2 x1 + 3 x2 + 2 x3 is at least 2) is redundant" in flowed(
            copy["opb why redundant"][0]
        )
        assert "cut first" in flowed(copy["plan all"][0]) and "U " in "".join(
            map(str, copy["sets"])
        )
        assert copy["summary"].complete and copy["verdict"] and copy["amount"].after == 7
        assert copy["step"].id == 1 and copy["opb relaxed"].result.solution
        for result in (copy["plan mus"], copy["plan by clauses"].result, copy["plan mcs"]):
            assert qxcnf.verify_answer(copy["plan"], result)
        assert qxcnf.find_mus(copy["plan"], solver="cadical195").groups == copy["plan mus"].groups
        assert qxcnf.find_mus(copy["opb"]) == copy["opb mus"]

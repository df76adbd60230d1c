"""What the author of an encoding with a bug must see on the first screen."""

import re
from html.parser import HTMLParser

import pytest

import qxcnf
from tests.strategies import hard_formula
from tests.support import CASES, assert_one_line, flowed, posix, read, run, run_json

ENCODINGS = CASES / "encodings"
SOLUTION = "--assume-file sudoku-boxes.solution --all"
JOBS = " ".join(
    f"--choose {n}" for n in ("a_before_b", "b_before_c", "deadline_c", "release_a", "horizon")
)


def output(arguments, **more):
    return run(*arguments.split(), cwd=ENCODINGS, **more).stdout


@pytest.mark.parametrize(
    ("arguments", "shown", "hidden"),
    [
        (
            "roster-leave.cnf",
            ["3 of 10 leave ann day3, leave bob day3, leave cy day3", "ask for 4 in all"],
            "helper",
        ),
        ("roster-names-only.cnf", ["}', 3, '{", "false ('x', 'ann', 3, 'D')"], "Suppose"),
        ("roster-bare.cnf", ["9 clauses lines 1855-1872", "c qx group"], "Suppose"),
        ("roster-cap.cnf", ["of 21 like cover day{", "of 6 max 4 shifts"], "helper"),
        (
            "too-few-nurses.cnf",
            ["7 of 7 Mon needs 3", "5 of 5", "ask for 21 in all", "allow 20."],
            "Suppose",
        ),
        ("two-counts.cnf", ['"Ann works at most 2" says', '"Ann works at least 3" says'], "line"),
        ("roster-reused-helpers.cnf", ["Is that meant?", 'like "max 2 nights'], "Suppose"),
        ("grid-reused-helpers.cnf", ["helper variables. Is that meant?", ': in "row'], "must be"),
        ("sudoku-boxes.cnf", ["# each digit once per box"], "per row"),
        ("sudoku-boxes.cnf --sections", ['"each digit once per box" cannot hold'], "Because"),
        (f"sudoku-boxes.cnf {SOLUTION}", ["break 18 of", "once per box", "line 12353"], "givens"),
        (f"sudoku-boxes.cnf {SOLUTION} --sections", ['per box", in 18 clauses'], "givens"),
        ("sudoku-typo.cnf", ["any one of r2c6=5, r3c2=2 and r3c3=8 is enough"], "Suppose"),
        (f"jobs-z3.cnf {JOBS}", ["a_before_b, b_before_c, deadline_c and horizon cannot"], "k!"),
        ("exams-cpmpy.cnf", ["Because pslot_"], "BV"),
        ("words.cnf", ["left[0]"], "x1"),
        ("league.cnf.xz", ["says that home_ARS_0 or home_ARS_1 must be on"], "..."),
        (
            "league.cnf.xz --assume-file league.solution --all",
            ['"no three away ARS 9" cannot hold', "32 more conflicts, 33 in all"],
            "known solution",
        ),
        ("roster-rest.cnf.xz", ['day 5" implies that w_n1_d5_D and w_n1_d6_'], "go on like"),
        (
            "hosts.cnf.xz",
            [
                '"cpu h0" implies that on_vm',
                'not enough to drop all 8 "ram h*"',
                '"place vm5" means',
            ],
            '"cpu h1" means',
        ),
        ("exams-symmetry.cnf.xz", ['It is enough to drop all 8 "symmetry e*"'], "not known"),
        (
            "job-shop.cnf.xz --sections",
            ['or all 90 "machine *', 'j5o0" implies that', "If you know a solution"],
            "no other",
        ),
        ("integer-values.cnf", ["oven=2 and mixer=2 cannot"], "x3"),
        ("integer-values.cnf --sections", ["oven=2 and mixer=2 cannot"], "ncoding"),
        ("name-then-number.cnf", ["seat(kim,1)"], "x1"),
        ("name-number-remark.cnf", ["flag[0]"], "x1"),
    ],
)
def test_the_first_screen(arguments, shown, hidden):
    text = output(f"explain {arguments}")
    lines = text.splitlines()
    assert len(lines) <= 50 and hidden not in text
    for phrase in shown:
        assert phrase in flowed(" ".join(lines[:30]) + " ".join(text.split("\n\n")[-3:]))


@pytest.mark.parametrize("command", ["explain", "mus --format text", "mcs --format text"])
def test_a_named_group_shows_its_clauses_only_in_full(command):
    brief, full = (output(f"{command} two-counts.cnf {more}") for more in ("", "--full"))
    assert "Ann works at" in brief and "Ann_" in full
    assert not re.search(r"→|line \d", brief)


def test_why_goes_by_constraint_too():
    text = "c 1 A\nc 2 B\np cnf 3 3\nc qx group a\n1 0\nc qx group b\n-1 3 0\n-3 2 0\n"
    reason = flowed(output("explain --why B", stdin=text))
    assert '2. Given step 1, "b" means that B is on' in reason and "so B must be on" in reason


def test_a_long_chain_keeps_its_start_and_its_end():
    text = "".join(f"c qx group link {v}\n-{v} {v + 1} 0\n" for v in range(1, 80))
    reason = output("explain", stdin=f"c qx group start\n1 0\n{text}c qx group end\n-80 0\n")
    assert (
        reason.count("\n") <= 50
        and '1.   "start"' in reason
        and '77 more steps, from "link *"' in reason
        and 'Given that x79 is true, "link 79" means' in reason
    )


def test_sections():
    lines = ["c about the file", "p cnf 2 7", "1 2 0"]
    lines += [
        "c ----",
        "c == first",
        "c rule ==",
        "c ----",
        "",
        "1 0",
        "c 2 NAME",
        "c 1 -2 0",
        "2 0",
    ]
    lines += ["c qx group own", "c ignored", "1 0", "c qx end", "2 0"]
    lines += ["c last", "-1 0", "c qx background", "2 0"]
    text = "\n".join(lines)
    answer = run_json(
        "mcs", "--sections", "--repaired", "--background", "own", "--mode=preferred", stdin=text
    )
    assert [(m["group"], m["clauses"]) for m in answer["members"]] == [
        (None, [1]),
        ("first rule", [2, 3]),
        (None, [5]),
    ]
    assert "no sections" in run("mus", "--sections", stdin="p cnf 1 1\n1 0\n").stderr


@pytest.mark.parametrize(
    "solution",
    [
        "c picosat\ns SATISFIABLE\nv 1 -2\nv 3 0\n",
        "SAT\n1 -2 3 0\n",
        "1 -2 3 0",
        "1 -2 3  # mine\n",
        "[1, -2, 3]\n",
        "1 0\n-2 0\n3 0\n",
        "1\n-2\n3\n0\n",
        "A\n-B\nx3\n",
    ],
)
def test_solutions(solution, tmp_path):
    (tmp_path / "f").write_text("c 1 A\nc 2 B\np cnf 3 2\n1 2 0\n-1 2 -3 0\n")
    done = run("mus", tmp_path / "f", "--assume-file", "-", "--format=competition", stdin=solution)
    assert (done.stdout, done.stderr) == ("s UNSATISFIABLE\nv 2 0\n", "")
    chosen = run_json("mus", tmp_path / "f", "--choices", "-", stdin=solution)
    assert chosen["groups"] == ["-B", "3"]


@pytest.mark.parametrize(
    ("solution", "mention"),
    [
        ("s UNSATISFIABLE\n", "no model"),
        ("UNSAT\n", "no model"),
        ("s SATISFIABLE\nv 1 x 0\n", "line 2: expected a literal"),
        ("1 99 0\n", "no variable 99"),
        ("v 1 2 0\nv 1 -2 0\n", "one assignment"),
    ],
)
def test_what_is_no_solution(solution, mention):
    assert_one_line(
        run("mus", ENCODINGS / "words.cnf", "--assume-file", "-", stdin=solution), 2, mention
    )


def test_enumerate_by_label():
    done = run("enumerate", "two-counts.cnf", "--labels", "--kind", "mus", cwd=ENCODINGS)
    assert done.stdout == 'U "Ann works at most 2" "Ann works at least 3"\n'
    assert "Ann works at most 2 in 1" in done.stderr


@pytest.mark.parametrize("pattern", ["aux*", r"aux\d+", "aux1"])
def test_more_helpers(pattern):
    text = "c 1 A\nc 2 aux1\nc 3 B\nc 4 BV7\np cnf 4 4\n1 0\n-1 2 0\n-2 4 0\n-4 3 0\n"
    assert "aux1" in output("explain --why B", stdin=text)
    reason = output(f"explain --why B --helpers {pattern}", stdin=text)
    assert "aux1" not in reason and "BV7" not in reason
    assert run_json("forced", stdin=text)["on"] == ["A", "aux1", "B", "BV7"]


def test_words_and_second_names():
    text = "c var 1/2 w\nc a#1 2 -3\nc b#1 3\np cnf 3 1\n-2 3 0\n"
    assert read(text).names == {1: "w[0]", 2: "w[1]", 3: "b#1"}
    answer = run_json("mus", "--choose", "a#1[0]", "--choose", "a#1[1]", stdin=text)
    assert answer["groups"] == ["w[1]", "-b#1"]
    assert (
        read(output("redundant --remaining", stdin=text)).naming.second_names
        == read(text).naming.second_names
    )


@posix
def test_the_page_has_a_picture_in_which_labels_stay_text(tmp_path):
    evil = '<img src=x> "&'
    path = tmp_path / "<b>.cnf"
    path.write_text(f"c var 1 {evil}\np cnf 1 2\nc {evil} one\n1 0\nc qx group {evil}\n-1 0\n")

    class Page(HTMLParser):
        def handle_starttag(self, tag, attributes):
            assert tag not in ("img", "b")
            if "scope" in dict(attributes):
                titles.append(dict(attributes)["title"])

    titles = []
    page = run("explain", path, "--sections", "--format", "html").stdout
    Page().feed(page)
    assert titles == [evil, f"{evil} one", evil] and "&lt;b&gt;.cnf</title>" in page


def test_a_count_with_more_to_it_is_not_called_a_count():
    """At most 2 of the 4 is true of "pairs", and misleads."""
    pairs = {"pairs": [[-1, -2], [-3, -4]], "some": [[1], [2]], "other": [[3, 4]]}
    text = flowed(
        str(
            qxcnf.explain(
                qxcnf.build_formula(pairs, names=dict(zip("abcd", range(1, 5), strict=True)))
            )
        )
    )
    assert '"pairs" implies that a and b cannot both be on' in text and "at most" not in text


def test_many_kinds_keep_to_the_screen():
    kinds = [f"{'rule ' * n}of a long name" for n in range(1, 13)]
    rules = {"start": [[1]], "stop": [[-37]]}
    for v in range(1, 37):
        rules[f"{kinds[v % 12]} {v}"] = [[-v, v + 1]]
    assert str(qxcnf.explain(rules)).count("\n") < 50


def test_the_page_of_a_large_conflict_goes_by_kind():
    page = output("explain exams-symmetry.cnf.xz --format html")
    rows = re.findall(r'<tr><th scope="row" title="(.*?)".*?</th>(.*)', page)
    assert [label for label, _ in rows] == [
        "12 of exam e* has a slot",
        "85 of clash e* e*",
        "8 of symmetry e*",
    ]
    assert all("9632" in cells for _, cells in rows)
    assert page.index("cannot all hold") < page.index("<figure>") < page.index("clash e0 e12")


def test_background_takes_a_pattern_and_an_exact_label_wins():
    rules = {"a*": [[1]], "ab": [[2]], "a,c": [[3]], "z": [[-1, -2, -3]]}
    for selection, left in [
        ("a*", "ab a,c z"),
        ("a?*", "z"),
        ("a,[c]", "a* ab z"),
        ("?b,z", "a* a,c"),
    ]:
        assert qxcnf.find_mus(rules, background=selection).groups == tuple(left.split())
    assert_one_line(run("mus", ENCODINGS / "two-counts.cnf", "--background", "x*"), 2, "no group")


def test_assert_satisfiable():
    rules = {"tea": [[1]], "no tea": [[-1]]}
    assert qxcnf.assert_satisfiable({"tea": [[1]]}) is None
    with pytest.raises(AssertionError, match='"no tea" cannot hold'):
        qxcnf.assert_satisfiable(rules)
    with pytest.raises(AssertionError, match="background is unsatisfiable"):
        qxcnf.assert_satisfiable([[2]], assume=[2, -2])
    with pytest.raises(AssertionError, match="unknown"):
        qxcnf.assert_satisfiable(hard_formula(), timeout=0.2)


def test_a_map_in_both_directions_and_signs():
    names = {"~tea": -1, "tea": 1, 1: "tea", -1: "~tea", "milk": 2, 2: "milk", "~jam": -3, 4: "egg"}
    formula = qxcnf.build_formula([[1]], names=names)
    assert (
        formula.names == {1: "tea", 2: "milk", 3: "!~jam", 4: "egg"}
        and not formula.naming.second_names
    )

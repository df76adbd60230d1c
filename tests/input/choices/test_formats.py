"""Choice files that are refused, each for its own reason."""

import pytest

from tests.support import CASES, assert_one_line, run, run_json

LAMP = CASES / "configs" / "lamp.cnf"


@pytest.mark.parametrize(
    ("text", "mention"),
    [
        ('{"A": true}\n', "JSON"),
        ("[features]\nA = 1x\n", "INI"),
        ("#define CONFIG_A 1\n", "C header"),
        ("features:\n  - A\n", "YAML"),
        ("<featureModel/>\n", "FeatureIDE model"),
        ('<!DOCTYPE a [<!ENTITY b "c">]>\n<configuration/>\n', "document type"),
        ("<configuration>\n<feature\n", "damaged"),
        pytest.param("A" + " " * 100_000 + "b\n", "line 1", id="spaces"),
        pytest.param("A" * 2_000_000 + "\n", "1 MiB", id="long"),
    ],
)
def test_refusals(text, mention):
    assert_one_line(run("mus", LAMP, "--choices", "-", stdin=text), 2, mention)


@pytest.mark.parametrize(
    ("choices", "groups"),
    [
        ("types.xml", ["Unsigned int", "Signed int"]),
        ("nothing-chosen.xml", []),
        ("values.csvconf", ["Radio", "Price"]),
    ],
)
def test_feature_configurations(choices, groups):
    answer = run_json("mus", "types.cnf", "--choices", choices, cwd=CASES / "faults")
    assert (answer["status"], answer["groups"]) == ("minimal" if groups else "satisfiable", groups)


def test_a_table_of_values_alone_and_a_value_that_looks_false():
    model = CASES / "faults" / "types.cnf"
    done = run("mus", model, "--choices", "-", stdin='Radio,"[1, 2]"\nPrice,0\n')
    assert_one_line(done, 2, "line 2", "'Price,0' selects")
    assert run("mus", model, "--choices", "-", stdin='Radio,"[1, 2]"\nPrice,5\n').returncode == 0
    assert_one_line(run("mus", model, "--choices", "-", stdin="Radio,Price\n"), 2, "another kind")
    assert_one_line(run("mus", model, "--choices", "-", stdin="Prize,5\nRadio,True\n"), 2, "Prize")

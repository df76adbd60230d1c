"""Choice files that are refused, each for its own reason."""

import pytest

from tests.support import CASES, assert_one_line, run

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

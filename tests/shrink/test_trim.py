import pytest

from qxcnf.sat import proof
from qxcnf.search.mus import find_mus
from tests.strategies import random_formula
from tests.support import check_mus, search


def _no_file():
    raise OSError("the disk is full")


BREAKAGES = {
    "no temporary file": (proof.tempfile, "TemporaryFile", _no_file),
    "proof too large": (proof, "MAX_PROOF_BYTES", -1),
    "another format": (proof, "FORMAT", {"lrat": 0}),
    "internals moved": (proof.pysolvers, "flushpr", None),
    "misread core": (proof, "_walk_back", lambda _f, _a, _b, n: dict.fromkeys(range(n // 9), 1)),
}


@pytest.mark.parametrize("breakage", BREAKAGES)
def test_a_failed_proof_falls_back_to_selectors(breakage, reached, monkeypatch):
    monkeypatch.setattr(*BREAKAGES[breakage])
    for seed in range(12):
        formula = random_formula(seed)
        check_mus(formula, search(find_mus, formula))
    assert reached["fallbacks"] > 8

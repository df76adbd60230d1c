"""A step of a proof."""

from typing import NamedTuple

from qxcnf.formula.constraints import Clause


class Lemma(NamedTuple):
    clause: Clause
    hints: list[int]  # positions among the clauses, followed by the lemmas

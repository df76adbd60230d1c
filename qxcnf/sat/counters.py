"""Clauses that count, from PySAT's encoders."""

from collections.abc import Sequence

from pysat.card import CardEnc, EncType

from qxcnf.model.constraints import Clause

COUNTERS: tuple[int, ...] = (EncType.seqcounter, EncType.totalizer)


def at_least(literals: Sequence[int], least: int, highest: int, counter: int) -> list[Clause]:
    """Its helpers are numbered above the variable `highest`."""
    encoded = CardEnc.atleast(list(literals), least, top_id=highest, encoding=counter)
    return list(map(tuple, encoded.clauses))

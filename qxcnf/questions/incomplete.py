"""The gate for input that may be cut off.

A conflict in a part of a file is a conflict of the whole. A solution of the part shows nothing, and
nor does any claim that rests on one. So every question asks here before it makes such a claim.
"""

from qxcnf.errors import InputError
from qxcnf.formula.formula import Formula


class IncompleteInput(InputError):
    """The answer would need the part of the input that may be missing."""


def is_whole(formula: Formula) -> bool:
    return not formula.provenance.is_incomplete


def require_whole(formula: Formula) -> None:
    """Raises InputError, unless all of the input is there."""
    for doubt in formula.provenance.doubts:
        if doubt.is_incomplete:
            advice = "Only the whole file can answer this; if it is whole, correct that line"
            raise IncompleteInput(doubt.source, doubt.line, f"{doubt.problem} {advice}")

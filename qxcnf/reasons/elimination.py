"""Resolving the encoder's helper variables away (Davis and Putnam).

Replacing the clauses of a variable by all their resolvents keeps a set of clauses unsatisfiable.
Each resolvent remembers the input clauses that it came from.
"""

from collections import defaultdict
from itertools import product

from qxcnf.answers.steps import Resolvent

# The most clauses that resolving one helper variable away may add to a reason. Higher hides more
# helpers, in longer reasons.
HELPER_GROWTH = 8

_Holding = dict[int, dict[Resolvent, None]]  # for each literal its clauses, as an ordered set


def without_helpers(clauses: list[Resolvent], helpers: set[int]) -> list[Resolvent]:
    """The clauses after eliminating each helper whose resolvents are few enough."""
    present = dict.fromkeys(clauses)
    holding: _Holding = defaultdict(dict)
    for each in clauses:
        _enter(each, holding)
    left = sorted(helpers)
    while left:
        left.sort(key=lambda helper: len(holding[helper]) * len(holding[-helper]))
        kept = []
        for helper in left:
            resolvents = _resolvents(helper, holding)
            if resolvents is None:
                kept.append(helper)
                continue
            for old in {**holding[helper], **holding[-helper]}:
                del present[old]
                for literal in old.clause:
                    holding[literal].pop(old, None)
            for new in resolvents:
                present[new] = None
                _enter(new, holding)
        if len(kept) == len(left):
            break
        left = kept
    return list(present)


def _enter(each: Resolvent, holding: _Holding) -> None:
    for literal in each.clause:
        holding[literal][each] = None


def _resolvents(helper: int, holding: _Holding) -> list[Resolvent] | None:
    """All resolvents on a helper; None if they are too many, or one is the empty clause."""
    ups = holding[helper]
    downs = holding[-helper]
    most = len(ups) + len(downs) + HELPER_GROWTH
    found: dict[frozenset[int], Resolvent] = {}
    for up, down in product(ups, downs):
        literals = dict.fromkeys(x for x in (*up.clause, *down.clause) if abs(x) != helper)
        is_tautology = any(-literal in literals for literal in literals)
        if is_tautology or -helper in up.clause or helper in down.clause:
            continue
        origins = tuple(sorted({*up.origins, *down.origins}))
        found.setdefault(frozenset(literals), Resolvent(tuple(literals), origins))
        if not literals or len(found) > most:
            return None
    return list(found.values())

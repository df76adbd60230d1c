"""A large background: load it once, and let that one solver answer everything.

Where few members lie among many clauses, loading is the main cost, and every other technique would
pay it again. This is QuickXPlain as ever, from the solver's first core.
"""

from qxcnf.search.oracle import conflict_oracle
from qxcnf.search.predicates import Unsatisfiable
from qxcnf.search.state import State
from qxcnf.search.working import UNDECIDED

# From this many clauses for each member, one solver does the whole search. Higher sends more
# formulas through trimming, which loads them again but finds a smaller first core.
CLAUSES_PER_SELECTOR = 4
# The most members in a first core that this one solver finishes. Higher means fewer loadings and
# more solver calls.
DIRECT_MEMBERS = 200


def has_few_members(state: State) -> bool:
    return len(state.part.clauses) >= CLAUSES_PER_SELECTOR * state.working.size()


def settle_directly(state: State) -> bool:
    """Whether the search is over. It is not if the first core is large, or a shortage."""
    working = state.working
    predicate = Unsatisfiable(state)
    if not working.holds:
        opening = predicate.without([])
        if not opening.holds:
            state.tally.add_satisfiable(working.size())
            return True
        working.confirm()
        if state.shortage:
            return False
        if len(opening.members) <= DIRECT_MEMBERS:  # else a proof's core will be smaller
            working.keep_only(opening.members)
    if working.count(UNDECIDED) > DIRECT_MEMBERS:
        return False
    conflict_oracle(state, predicate).run(state.part.has_background)
    return True

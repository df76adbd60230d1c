"""Members that add nothing: QuickXPlain over "these imply all the others"."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from qxcnf.answers.results import Result, result_of
from qxcnf.formula.constraints import Clause, Expression
from qxcnf.formula.formula import Formula
from qxcnf.formula.linear import Linear
from qxcnf.options import Options
from qxcnf.quickxplain import calls, split_function
from qxcnf.search.board import Board
from qxcnf.search.oracle import conflict_oracle
from qxcnf.search.redundant.entailment import Entailment, drop_implied_by_earlier
from qxcnf.search.redundant.linear_entailment import LinearEntailment
from qxcnf.search.state import State
from qxcnf.solvers.tally import Count


def find_redundant(formula: Formula, options: Options, board: Board) -> Result:
    """What deletion from the last member to the first removes. The working set is what stays."""
    state = State.of(formula, options, board)
    working = state.working
    drop_implied_by_earlier(state)
    order = working.members()
    if formula.non_clauses:
        entailment: Entailment = LinearEntailment(state, order, partial(_denials, formula))
    else:
        entailment = Entailment(state, order)
        entailment.mark_near_witnesses()
    if entailment.is_shortage:  # only a conflict implies all of it, so the preferred MUS stays
        conflict_oracle(replace(state, options=options._replace(mode="preferred"))).run(True)
    else:
        state.tally.add(Count.ANALYZED, len(order))
        split = split_function(options.split)
        # The empty set may be enough: the background, or nothing at all, may imply the members.
        for call in calls(len(order), entailment.holds_without, split, has_background=True):
            if call.keeps:
                working.mark_necessary(order[call.start])
    return result_of(formula, "redundant", "minimal", working.dropped(), board.stats(), necessary=0)


def _denials(formula: Formula, member: int) -> Iterator[list[Clause]]:
    for position in formula.positions([member]):
        constraint = formula.constraints[position]
        if isinstance(constraint, Linear):
            yield from map(formula.clauses_for, constraint.opposites())
        elif isinstance(constraint, Expression):
            yield formula.clauses_for(constraint.opposite())
        else:
            yield [(-literal,) for literal in constraint]

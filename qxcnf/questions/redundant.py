"""Members that add nothing: QuickXPlain over "these imply all the others"."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from qxcnf.answers.results import Result, Status, result_of
from qxcnf.input.linear.encoding import Encoder
from qxcnf.model.constraints import Clause
from qxcnf.model.formula import Formula
from qxcnf.model.linear import Linear
from qxcnf.process.supervisor import Supervisor
from qxcnf.process.watch import Watch
from qxcnf.quickxplain import calls, split_function
from qxcnf.shrink.entailment import Entailment, drop_implied_by_earlier
from qxcnf.shrink.linear_entailment import LinearEntailment
from qxcnf.shrink.oracle import conflict_oracle
from qxcnf.state.board import Board
from qxcnf.state.counters import Count
from qxcnf.state.options import Options, checked
from qxcnf.state.state import State


def ask_redundant(formula: Formula, options: Options, watch: Watch) -> Result:
    task = partial(find_redundant, formula, checked(options))
    supervisor: Supervisor[Result] = Supervisor(
        "finding redundant members", task, formula.size, watch
    )
    if result := supervisor.last():
        return result
    dropped = supervisor.board.working.dropped()
    status: Status = "stopped" if dropped else "unknown"
    return result_of(formula, "redundant", status, dropped, supervisor.board.stats(), necessary=0)


def find_redundant(formula: Formula, options: Options, board: Board) -> Result:
    """What deletion from the last member to the first removes. The working set is what stays."""
    state = State.of(formula, options, board)
    working = state.working
    drop_implied_by_earlier(state)
    order = working.members()
    if formula.linear:
        entailment: Entailment = LinearEntailment(state, order, partial(_denials, formula))
    else:
        entailment = Entailment(state, order)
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
    for start in formula.as_written(formula.positions([member])):
        if start not in formula.linear:
            yield [(-literal,) for literal in formula.clauses[start]]
            continue
        for literals, weights, limit in formula.linear[start].normalised():
            encoder = Encoder(max(formula.variables, formula.highest_variable) + 1)
            yield encoder.clauses(Linear(literals, weights, ">=", limit + 1))

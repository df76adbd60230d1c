"""The cheapest members to give up, by PySAT's RC2."""

from collections import Counter

from pysat.examples.rc2 import RC2, RC2Stratified
from pysat.formula import WCNF

from qxcnf.errors import SearchError
from qxcnf.formula.constraints import BACKGROUND
from qxcnf.options import AUTO
from qxcnf.solvers.sat.at_most_one import reduced
from qxcnf.solvers.setting import Setup
from qxcnf.solvers.tally import Count


def cheapest_correction(setting: Setup, costs: list[int], options: dict[str, bool]) -> set[int]:
    """The members that a best model falsifies. The background must be satisfiable.

    RC2 gets the members that cost something. The caller sees whether the others can stay.
    """
    part = setting.part
    weighted = WCNF()
    weighted.nv = part.variables
    weighted.hard = [*part.background]
    weights: Counter[int] = Counter()  # of the literals that stand for members
    for member, clauses in part.clauses_of.items():
        if not costs[member]:
            continue
        if len(clauses) == 1 and len(clauses[0]) == 1:
            literal = clauses[0][0]
        else:
            weighted.nv += 1
            literal = weighted.nv
            weighted.hard += [(*clause, -literal) for clause in clauses]
        weights[literal] += costs[member]
    soft, unavoidable = reduced(weighted.hard, weights)
    weighted.soft = [clause.literals for clause in soft]
    weighted.wght = [clause.weight for clause in soft]
    kind = RC2Stratified if len(set(weighted.wght)) > 1 else RC2
    solver = "glucose3" if setting.options.solver == AUTO else setting.options.solver
    setting.tally.add(Count.SOLVER_CALLS)
    with kind(weighted, solver=solver, **options) as rc2:
        true = set(rc2.compute() or ())
        cost = unavoidable + rc2.cost
    true.update(range(len(true) + 1, part.variables + 1))  # those that it has not seen
    members = part.falsified(true)
    if BACKGROUND in members or sum(map(costs.__getitem__, members)) != cost:
        raise SearchError("internal fault: the MaxSAT solver's model does not have its cost")
    return members

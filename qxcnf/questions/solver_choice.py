"""The form in which the chosen solver gets a formula: its skeleton for CP-SAT, and else clauses."""

from contextlib import suppress
from importlib import import_module

from qxcnf.errors import Keyword, UsageError
from qxcnf.formula.formula import Formula
from qxcnf.options import AUTO, CP_SAT
from qxcnf.process.watch import Watch

_OLDEST_ORTOOLS = (9, 15)


def for_solver(formula: Formula, solver: str, watch: Watch, needs_clauses: str = "") -> Formula:
    """`needs_clauses` names a question that only a SAT solver answers.

    If time runs out while the formula is encoded, it stays a skeleton, which is never searched.
    """
    if solver == CP_SAT and needs_clauses:
        raise UsageError(Keyword("solver"), f" cp-sat does not answer {needs_clauses}")
    skeleton: Formula = getattr(formula, "skeleton", formula)
    has_integers = bool(skeleton.constraints.atoms and skeleton.naming.integers)
    if solver == CP_SAT or (solver == AUTO and has_integers and not needs_clauses):
        return _for_cp_sat(skeleton)
    return with_clauses(formula, watch)


def with_clauses(formula: Formula, watch: Watch) -> Formula:
    skeleton: Formula = getattr(formula, "skeleton", formula)
    if not skeleton.constraints.is_skeleton:
        return formula
    from qxcnf.formula.encoding import Stopped, encoded
    from qxcnf.formula.lazy import LazyFormula

    with suppress(Stopped):
        if isinstance(formula, LazyFormula):
            return formula.encoded(lambda: watch.expired)
        return encoded(formula, lambda: watch.expired)
    return skeleton


def _for_cp_sat(formula: Formula) -> Formula:
    if formula.linear and not formula.constraints.is_skeleton:
        raise UsageError("this formula was pickled as clauses, so cp-sat needs it to be read again")
    advice = "pip install 'ortools>=9.15', or qxcnf's extra [cp-sat], brings it"
    try:
        version = import_module("ortools").__version__
    except ImportError:
        raise UsageError(f"the solver cp-sat needs OR-Tools: {advice}") from None
    if tuple(map(int, version.split(".")[:2])) < _OLDEST_ORTOOLS:
        raise UsageError(f"the solver cp-sat needs a later OR-Tools than {version}: {advice}")
    if formula.constraints.atoms:  # else each search would import it anew, in its own process
        import_module("qxcnf.solvers.cpsat.translation")
    return formula.with_constraints(is_skeleton=True)

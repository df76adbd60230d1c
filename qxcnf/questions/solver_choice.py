"""The form in which the chosen solver gets a formula: as it stands for CP-SAT, and else clauses."""

from contextlib import suppress
from importlib import import_module

from qxcnf.errors import GET_ORTOOLS, Keyword, UsageError
from qxcnf.formula.encoding import Stopped
from qxcnf.formula.formula import Formula
from qxcnf.options import AUTO, CP_SAT
from qxcnf.process.watch import Watch

_OLDEST_ORTOOLS = (9, 15)


def solver_for(formula: Formula, solver: str, needs_clauses: str = "") -> str:
    """The one that a choice stands for. `needs_clauses` names a question for a SAT solver alone."""
    if solver == CP_SAT and needs_clauses:
        raise UsageError(Keyword("solver"), f" cp-sat does not answer {needs_clauses}")
    suits_cp_sat = formula.content.frame or (formula.has_expressions and formula.naming.integers)
    return CP_SAT if solver == AUTO and suits_cp_sat and not needs_clauses else solver


def for_solver(
    formula: Formula,
    solver: str,
    watch: Watch,
    needs_clauses: str = "",
    base: Formula | None = None,
) -> Formula:
    """If time runs out while the formula is encoded, it stays as it is, and is never searched.

    `base` is a formula that this one extends, and that keeps its encoding for later calls.
    """
    if solver_for(formula, solver, needs_clauses) == CP_SAT:
        return _for_cp_sat(formula)

    def is_stopped() -> bool:
        return watch.expired

    with suppress(Stopped):
        if (
            base
            and base.non_clauses
            and base is not formula
            and base.variables == formula.variables
        ):
            return formula.encoded_from(base.encoded(is_stopped).encoding, is_stopped)
        return formula.encoded(is_stopped)
    return formula


def _for_cp_sat(formula: Formula) -> Formula:
    try:
        version = import_module("ortools").__version__
    except ImportError:
        raise UsageError(f"the solver cp-sat needs OR-Tools: {GET_ORTOOLS}") from None
    if tuple(map(int, version.split(".")[:2])) < _OLDEST_ORTOOLS:
        raise UsageError(f"the solver cp-sat needs a later OR-Tools than {version}: {GET_ORTOOLS}")
    import_module("ortools.sat.python.cp_model_helper")  # else each search would import it anew
    if formula.has_expressions and not formula.content.frame:
        import_module("qxcnf.solvers.cpsat.translation")
    return formula.for_cp_sat()

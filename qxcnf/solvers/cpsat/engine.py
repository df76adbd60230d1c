"""Fresh CP-SAT solves over constraints that are each translated once.

Assumptions would switch off most of CP-SAT's strength. So every solve gets a model of its own, with
copies of just the constraints that are asked about.
"""

import math
from collections.abc import Iterable, Mapping
from itertools import chain, count
from typing import Any, NamedTuple

from qxcnf import tuning
from qxcnf.errors import SearchError, UsageError
from qxcnf.formula.constraints import Clause
from qxcnf.formula.expression import Expression
from qxcnf.formula.linear import Linear, linear_of
from qxcnf.support.messages import quoted

Statement = Clause | Linear | Expression
Key = int | str  # of a variable: its number in the formula, or CPMpy's name
Domains = Mapping[str, tuple[int, int]]


class Outcome(NamedTuple):
    has_model: bool | None  # None if the budget was too small
    values: Mapping[Key, int] = {}


class Objective(NamedTuple):
    name: str
    sign: int  # 1 for the least value of the variable, and -1 for the greatest


class Engine:
    """Budgets are in CP-SAT's deterministic seconds, which repeat from run to run."""

    def __init__(self, has_expressions: bool, workers: int = 1) -> None:
        from ortools.sat.python import cp_model_helper  # `cp_model` would import pandas too

        self._native: Any = cp_model_helper
        self._translator = None
        if has_expressions:
            from qxcnf.solvers.cpsat.translation import Translator

            self._translator = Translator()
        self._all: Any = self._translator.proto if self._translator else self._native.CpModelProto()
        self._workers = workers
        self._indices: dict[Key, int] = {}  # of the variables
        self._posted: dict[Statement, range] = {}  # the constraints of each
        self._has_intervals = False
        self._settings = list(tuning.CP_SAT_SETTINGS)
        self.seconds = 0.0  # that all solves have taken

    def solve(
        self,
        statements: Iterable[Statement],
        seconds: float = math.inf,
        domains: Domains | None = None,
        objective: Objective | None = None,
    ) -> Outcome:
        """The settings take turns that grow. With an objective, only an optimum is a model."""
        model = self._model_of(statements)
        for name, (low, high) in (domains or {}).items():
            if low > high:
                return Outcome(False)
            domain = model.variables[self._indices[name]].domain
            domain.clear()
            domain.extend([low, high])
        if objective:
            model.objective.vars.append(self._indices[objective.name])
            model.objective.coeffs.append(objective.sign)
        end = self.seconds + seconds
        for round_ in count():
            turn = tuning.CP_SAT_FIRST_TURN * tuning.CP_SAT_TURN_GROWTH**round_
            for settings in list(self._settings):
                outcome = self._run(model, settings, min(turn, max(0, end - self.seconds)))
                if outcome.has_model is not None:
                    self._settings.remove(settings)  # what has worked goes first next time
                    self._settings.insert(0, settings)
                if outcome.has_model is not None or self.seconds >= end:
                    return outcome
        raise AssertionError

    def _run(self, model: Any, settings: Mapping[str, object], seconds: float) -> Outcome:
        native = self._native
        parameters = native.SatParameters()
        parameters.num_workers = self._workers
        parameters.catch_sigint_signal = False
        parameters.max_deterministic_time = seconds
        for name, value in settings.items():
            setattr(parameters, name, value)
        solver = native.SolveWrapper()
        solver.set_parameters(parameters)
        response = solver.solve(model)
        status = response.status
        if status == native.MODEL_INVALID:
            raise UsageError(f"CP-SAT refuses the model: {quoted(response.solution_info)}")
        is_decided = status in (native.OPTIMAL, native.INFEASIBLE)
        spent = response.deterministic_time if is_decided else seconds
        self.seconds += spent + tuning.CP_SAT_CALL_COST
        if status == native.OPTIMAL:
            solution = list(response.solution)
            return Outcome(True, {key: solution[at] for key, at in self._indices.items()})
        return Outcome(False if is_decided else None)

    def _model_of(self, statements: Iterable[Statement]) -> Any:
        wanted = set(chain.from_iterable(map(self.post, statements)))
        model = self._native.CpModelProto()
        model.variables.extend(self._all.variables)
        constraints = self._all.constraints
        # Intervals are cited by their places, so empty constraints keep those.
        for at in range(max(wanted, default=-1) + 1) if self._has_intervals else sorted(wanted):
            if at in wanted:
                model.constraints.append(constraints[at])
            else:
                model.constraints.add()
        return model

    def post(self, statement: Statement) -> range:
        """Its constraints in the model of all. It is translated only the first time."""
        if statement not in self._posted:
            constraints = self._all.constraints
            first = len(constraints)
            if isinstance(statement, Expression):
                assert self._translator
                self._indices.update(self._translator.post(statement))
            else:
                self._post_linear(
                    statement if isinstance(statement, Linear) else linear_of(statement)
                )
            own = self._posted[statement] = range(first, len(constraints))
            self._has_intervals |= any(constraints[at].has_interval() for at in own)
        return self._posted[statement]

    def _post_linear(self, linear: Linear) -> None:
        for literals, weights, limit in linear.normalised():
            negated = sum(weight for x, weight in zip(literals, weights, strict=True) if x < 0)
            indices = [self._boolean(abs(literal)) for literal in literals]
            row = self._all.constraints.add().linear
            row.vars.extend(indices)
            row.coeffs.extend([w if x > 0 else -w for x, w in zip(literals, weights, strict=True)])
            row.domain.extend([min(0, limit) - negated, limit - negated])

    def _boolean(self, variable: int) -> int:
        if variable not in self._indices:
            self._indices[variable] = len(self._all.variables)
            self._all.variables.add().domain.extend([0, 1])
        return self._indices[variable]


def require_accepted(expressions: Iterable[Expression], values: Mapping[Key, int]) -> None:
    """A model counts only once the author's own expressions accept it."""
    for expression in expressions:
        if not expression.holds(values):
            raise SearchError(f"CP-SAT's model breaks {quoted(expression.text)}, as CPMpy reads it")

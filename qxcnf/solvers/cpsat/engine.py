"""Fresh CP-SAT solves over constraints that are each translated once.

Assumptions would switch off most of CP-SAT's strength. So every solve gets a model of its own, with
copies of just the constraints that are asked about.
"""

import math
from collections.abc import Iterable, Mapping
from itertools import chain, count
from types import MappingProxyType
from typing import Any, NamedTuple

from qxcnf.errors import UsageError
from qxcnf.formula.constraints import (
    Constraint,
    Expression,
    Integer,
    require_accepted,
    variables_of,
)
from qxcnf.formula.linear import Linear, Values, linear_of
from qxcnf.support import recovery
from qxcnf.support.messages import quoted

# The settings that take turns. The second, with a stronger linear relaxation, refutes shortages.
CP_SAT_SETTINGS: tuple[dict[str, object], ...] = ({}, {"linearization_level": 2})
# The first turn of each setting. Higher restarts fewer easy solves, and delays the other setting.
CP_SAT_FIRST_TURN = 0.05
# The factor by which those turns grow.
CP_SAT_TURN_GROWTH = 3
# What starting a solve costs, beside the work that CP-SAT counts.
CP_SAT_CALL_COST = 0.001

Domains = Mapping[int, tuple[int, int]]

_may_presolve = True


class Response(NamedTuple):
    has_model: bool | None  # None if the budget was too small
    values: Values = MappingProxyType({})


class Extreme(NamedTuple):
    variable: int
    sign: int  # 1 for the least value of the variable, and -1 for the greatest


def _switch_presolve_off() -> None:
    """It is the part of CP-SAT that is known to crash."""
    global _may_presolve
    _may_presolve = False


class Engine:
    """Budgets are in CP-SAT's deterministic seconds, which repeat from run to run."""

    def __init__(self, integers: Mapping[int, Integer], workers: int = 1) -> None:
        from ortools.sat.python import cp_model_helper  # `cp_model` would import pandas too

        self._native: Any = cp_model_helper
        self._integers = integers
        self._all: Any = self._native.CpModelProto()
        recovery.offer(_switch_presolve_off)
        self._workers = workers
        self._indices: dict[int, int] = {}  # of the variables
        self._posted: dict[Constraint, range] = {}  # the constraints of each
        self._has_intervals = False
        self._settings = list(CP_SAT_SETTINGS)
        self.seconds = 0.0  # that all solves have taken

    def solve(
        self,
        constraints: Iterable[Constraint],
        seconds: float = math.inf,
        domains: Domains | None = None,
        objective: Extreme | None = None,
    ) -> Response:
        """The settings take turns that grow. With an objective, only an optimum is a model."""
        constraints = list(constraints)
        model = self._model_of(constraints)
        for variable, (low, high) in (domains or {}).items():
            if low > high:
                return Response(False)
            domain = model.variables[self._indices[variable]].domain
            domain.clear()
            domain.extend([low, high])
        if objective:
            model.objective.vars.append(self._index_of(objective.variable))
            model.objective.coeffs.append(objective.sign)
        end = self.seconds + seconds
        for round_ in count():
            turn = CP_SAT_FIRST_TURN * CP_SAT_TURN_GROWTH**round_
            for settings in list(self._settings):
                response = self._run(model, settings, min(turn, max(0, end - self.seconds)))
                if response.has_model is not None:
                    self._settings.remove(settings)  # what has worked goes first next time
                    self._settings.insert(0, settings)
                if response.has_model:
                    require_accepted(constraints, response.values)
                if response.has_model is not None or self.seconds >= end:
                    return response
        raise AssertionError

    def _run(self, model: Any, settings: Mapping[str, object], seconds: float) -> Response:
        native = self._native
        parameters = native.SatParameters()
        parameters.num_workers = self._workers
        parameters.catch_sigint_signal = False
        parameters.cp_model_presolve = _may_presolve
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
        self.seconds += spent + CP_SAT_CALL_COST
        if status == native.OPTIMAL:
            solution = list(response.solution)
            return Response(True, {key: solution[at] for key, at in self._indices.items()})
        return Response(False if is_decided else None)

    def _model_of(self, constraints: Iterable[Constraint]) -> Any:
        wanted = set(chain.from_iterable(map(self.post, constraints)))
        model = self._native.CpModelProto()
        model.variables.extend(self._all.variables)
        posted = self._all.constraints
        # Intervals are cited by their places, so empty constraints keep those.
        for at in range(max(wanted, default=-1) + 1) if self._has_intervals else sorted(wanted):
            if at in wanted:
                model.constraints.append(posted[at])
            else:
                model.constraints.add()
        return model

    def post(self, constraint: Constraint) -> range:
        """Its constraints in the model of all. It is translated only the first time."""
        if constraint not in self._posted:
            constraints = self._all.constraints
            first = len(constraints)
            indices = {variable: self._index_of(variable) for variable in variables_of(constraint)}
            if isinstance(constraint, Expression):
                from qxcnf.solvers.cpsat.translation import post_expression

                post_expression(constraint, self._all, indices)
            else:
                self._post_linear(
                    constraint if isinstance(constraint, Linear) else linear_of(constraint)
                )
            own = self._posted[constraint] = range(first, len(constraints))
            self._has_intervals |= any(constraints[at].has_interval() for at in own)
        return self._posted[constraint]

    def _post_linear(self, linear: Linear) -> None:
        for literals, weights, limit in linear.normalised():
            negated = sum(weight for x, weight in zip(literals, weights, strict=True) if x < 0)
            indices = [self._indices[abs(literal)] for literal in literals]
            row = self._all.constraints.add().linear
            row.vars.extend(indices)
            row.coeffs.extend([w if x > 0 else -w for x, w in zip(literals, weights, strict=True)])
            row.domain.extend([min(0, limit) - negated, limit - negated])

    def _index_of(self, variable: int) -> int:
        if variable not in self._indices:
            self._indices[variable] = len(self._all.variables)
            integer = self._integers.get(variable)
            self._all.variables.add().domain.extend(
                [integer.low, integer.high] if integer else [0, 1]
            )
        return self._indices[variable]

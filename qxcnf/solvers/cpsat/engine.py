"""Fresh CP-SAT solves over constraints that are each translated once.

Every solve gets a model of its own, with just the constraints that are asked about and their
variables. Assumptions give a core, but switch off much of CP-SAT's strength. So they are only one
of the settings that take turns.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, count
from types import MappingProxyType
from typing import Any, NamedTuple

from qxcnf.errors import UsageError
from qxcnf.formula.constraints import Constraint, Expression, Integer, require_accepted
from qxcnf.formula.cpsat.expression import ModelExpression
from qxcnf.formula.linear import Values
from qxcnf.solvers.cpsat.templates import Template, declaration, own_variables, template_of
from qxcnf.support import recovery
from qxcnf.support.effort import SECOND_COST, meter
from qxcnf.support.messages import quoted


class SolveSetting(NamedTuple):
    seeks_core: bool
    parameters: Mapping[str, object]


# Under assumptions, these cost much and find little. With no presolve at all, a table can crash.
_BARE = {
    "max_presolve_iterations": 1,
    "cp_model_probing_level": 0,
    "linearization_level": 0,
    "symmetry_level": 0,
}
# The last has a stronger linear relaxation, which refutes shortages.
CP_SAT_SETTINGS = (
    SolveSetting(True, _BARE),
    SolveSetting(False, {}),
    SolveSetting(False, {"linearization_level": 2}),
)
# The first turn of each setting. Higher restarts fewer easy solves, and delays the other settings.
CP_SAT_FIRST_TURN = 0.05
# The part of a turn that the first setting gets, without a budget. Most cores come at once.
CORE_SHARE = 0.2
# The factor by which those turns grow.
CP_SAT_TURN_GROWTH = 3
# What starting a solve costs, beside the work that CP-SAT counts.
CP_SAT_CALL_COST = 0.001
# Past this many of CP-SAT's constraints, the first turn grows with them, as loading them does.
CONSTRAINTS_PER_TURN = 25_000
# Where work is limited, a solve that decides nothing counts a second more for so many constraints.
# CP-SAT's own count leaves out most of what presolving a large model takes.
CONSTRAINTS_PER_WASTE = 5000

Domains = Mapping[int, tuple[int, int]]
Members = Mapping[int, Sequence[Constraint]]

_may_presolve = True


class Response(NamedTuple):
    has_model: bool | None  # None if the budget was too small
    values: Values = MappingProxyType({})
    spare: frozenset[int] = frozenset()  # members that a refutation has not used


class Extreme(NamedTuple):
    variable: int
    sign: int  # 1 for the least value of the variable, and -1 for the greatest


class _Model(NamedTuple):
    proto: Any
    variables: list[int]  # by their indices
    switches: dict[int, int]  # the member of each assumption
    is_all_switched: bool  # presolve then has nothing to work on


def _switch_presolve_off() -> None:
    """It is the part of CP-SAT that is known to crash."""
    global _may_presolve
    _may_presolve = False


def _template(constraint: Constraint) -> Template:
    if isinstance(constraint, Expression) and not isinstance(constraint, ModelExpression):
        from qxcnf.solvers.cpsat.translation import translated  # it imports CPMpy

        return translated(constraint)
    return template_of(constraint)


class Engine:
    """Budgets are in CP-SAT's deterministic seconds, which repeat from run to run."""

    def __init__(self, integers: Mapping[int, Integer], workers: int = 1) -> None:
        from ortools.sat.python import cp_model_helper  # `cp_model` would import pandas too

        self._native: Any = cp_model_helper
        self._integers = integers
        recovery.offer(_switch_presolve_off)
        self._workers = workers
        self._translations: dict[Constraint, tuple[list[int], Template]] = {}
        self._settings = list(CP_SAT_SETTINGS)
        self.seconds = 0.0  # that all solves have taken

    def solve(
        self,
        constraints: Iterable[Constraint],
        seconds: float = math.inf,
        domains: Domains | None = None,
        objective: Extreme | None = None,
        members: Members = MappingProxyType({}),
        is_test: bool = False,
    ) -> Response:
        """The settings take turns that grow. With an objective, only an optimum is a model.

        `members` has further constraints, among which a core is welcome. Only a test of a search
        may use the setting for cores, and shares out its budget at once.
        """
        hard = list(constraints)
        everything = [*hard, *chain.from_iterable(members.values())]
        domains = domains or {}
        if any(low > high for low, high in domains.values()):
            return Response(False)
        switched = {m: own for m, own in members.items() if self._are_switchable(own)}
        hard += chain.from_iterable(own for m, own in members.items() if m not in switched)
        models: dict[bool, _Model] = {}
        end = self.seconds + seconds
        size = sum(self._translation(each)[1].size for each in everything)
        first_turn = CP_SAT_FIRST_TURN * max(1, size / CONSTRAINTS_PER_TURN)
        if is_test and seconds < math.inf:  # its search makes the turns grow
            first_turn = seconds / len(self._settings)
        for round_ in count():
            turn = first_turn * CP_SAT_TURN_GROWTH**round_
            for setting in [each for each in self._settings if is_test or not each.seeks_core]:
                if setting.seeks_core not in models:
                    parts = (hard, switched) if setting.seeks_core else (everything, {})
                    models[setting.seeks_core] = self._model_of(*parts, domains, objective)
                model = models[setting.seeks_core]
                share = CORE_SHARE if setting.seeks_core and seconds == math.inf else 1
                response = self._run(model, setting, min(share * turn, max(0, end - self.seconds)))
                if response.has_model is not None:
                    self._settings.remove(setting)  # what has worked goes first next time
                    self._settings.insert(0, setting)
                if response.has_model:
                    require_accepted(everything, response.values)
                if response.spare:
                    return self._confirmed(response, hard, switched, domains, turn)
                if response.has_model is not None or self.seconds >= end:
                    return response
        raise AssertionError

    def _confirmed(
        self,
        response: Response,
        hard: list[Constraint],
        switched: Members,
        domains: Domains,
        turn: float,
    ) -> Response:
        """Presolve can garble a core, so one counts only if it is refuted without assumptions."""
        kept = (own for member, own in switched.items() if member not in response.spare)
        seconds = len(self._settings) * max(turn, CP_SAT_FIRST_TURN)
        check = self.solve(chain(hard, *kept), seconds, domains, is_test=True)
        return response if check.has_model is False else Response(False)

    def _run(self, model: _Model, setting: SolveSetting, seconds: float) -> Response:
        native = self._native
        parameters = native.SatParameters()
        parameters.num_workers = 1 if model.switches else self._workers
        parameters.catch_sigint_signal = False
        parameters.cp_model_presolve = _may_presolve and not model.is_all_switched
        parameters.max_deterministic_time = seconds
        for name, value in setting.parameters.items():
            setattr(parameters, name, value)
        solver = native.SolveWrapper()
        solver.set_parameters(parameters)
        response = solver.solve(model.proto)
        status = response.status
        if status == native.MODEL_INVALID:
            raise UsageError(f"CP-SAT refuses the model: {quoted(response.solution_info)}")
        is_decided = status in (native.OPTIMAL, native.INFEASIBLE)
        spent = response.deterministic_time if is_decided else seconds
        self.seconds += spent + CP_SAT_CALL_COST
        if meter.is_on:
            wasted = 0 if is_decided else len(model.proto.constraints) / CONSTRAINTS_PER_WASTE
            meter.spend(int((spent + CP_SAT_CALL_COST + wasted) * SECOND_COST))
        if status == native.OPTIMAL:
            return Response(True, dict(zip(model.variables, response.solution, strict=False)))
        if not is_decided:
            return Response(None)
        core = set(response.sufficient_assumptions_for_infeasibility)
        spare = (member for switch, member in model.switches.items() if switch not in core)
        return Response(False, spare=frozenset(spare))

    def _translation(self, constraint: Constraint) -> tuple[list[int], Template]:
        if constraint not in self._translations:
            self._translations[constraint] = own_variables(constraint), _template(constraint)
        return self._translations[constraint]

    def _are_switchable(self, constraints: Sequence[Constraint]) -> bool:
        return all(self._translation(each)[1].is_switchable for each in constraints)

    def _model_of(
        self, hard: list[Constraint], switched: Members, domains: Domains, objective: Extreme | None
    ) -> _Model:
        """Its variables are the formula's, then the switches, and then the helpers."""
        everything = chain(hard, *switched.values())
        used = set(chain.from_iterable(self._translation(each)[0] for each in everything))
        variables = sorted(used | {objective.variable} if objective else used)
        indices = {variable: index for index, variable in enumerate(variables)}
        switches = dict(enumerate(switched, len(variables)))
        declarations = [declaration(domains.get(v) or self._domain(v)) for v in variables]
        declarations.append(declaration((0, 1)) * len(switches))
        texts = [f"assumptions: {list(switches)}"]
        next_helper = len(variables) + len(switches)
        next_constraint = 0
        for switch, constraints in [(None, hard), *zip(switches, switched.values(), strict=True)]:
            for own, template in map(self._translation, constraints):
                text = template.filled([indices[v] for v in own], next_helper, next_constraint)
                if switch is not None:
                    text = text.replace(
                        "constraints {", f"constraints {{ enforcement_literal: {switch}"
                    )
                texts.append(text)
                declarations.append(template.helpers)
                next_helper += template.helper_count
                next_constraint += template.size
        if objective:
            index = indices[objective.variable]
            texts.append(f"objective {{ vars: {index} coeffs: {objective.sign} }}")
        proto = self._native.CpModelProto()
        if not proto.parse_text_format(" ".join([*declarations, *texts])):
            raise UsageError("CP-SAT refuses the model: a number does not fit into 64 bits")
        return _Model(proto, variables, switches, is_all_switched=bool(switches) and not hard)

    def _domain(self, variable: int) -> tuple[int, int]:
        integer = self._integers.get(variable)
        return (integer.low, integer.high) if integer else (0, 1)

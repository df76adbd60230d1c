"""The ends of domains that a conflict needs: with any of them moved out, there is a model."""

from collections.abc import Sequence
from contextlib import suppress

from qxcnf import tuning
from qxcnf.answers.integers import Limit
from qxcnf.errors import UsageError
from qxcnf.quickxplain import quickxplain
from qxcnf.reasons.integers.rules import Rule, expressions_of, variables_of
from qxcnf.solvers.cpsat.engine import Engine, require_accepted

_Ends = tuple[Limit, ...]  # that stay or go together


class _Undecided(Exception):
    pass


def needed_domains(rules: list[Rule]) -> tuple[Limit, ...]:
    """None are given if a test is left undecided."""
    integers = [variable for variable in variables_of(rules).values() if not variable.is_boolean]
    expressions = expressions_of(rules)
    numbers = [abs(end) for variable in integers for end in (variable.low, variable.high)]
    numbers += (abs(each.stated_bound.number) for each in expressions if each.stated_bound)
    reach = tuning.DOMAIN_WIDENING * max([1, *numbers])
    arrays: dict[object, list[Limit]] = {}
    for name, low, high, _ in integers:
        array = name.partition("[")[0] if len(integers) > tuning.SINGLE_DOMAINS else name
        for end in (Limit(name, ">=", low), Limit(name, "<=", high)):
            arrays.setdefault((array, end.relation), []).append(end)

    def conflicts(kept: Sequence[_Ends]) -> bool:
        if len(kept) == len(arrays):
            return True
        stays = {(end.name, end.relation) for ends in kept for end in ends}
        domains = {
            name: (
                low - reach * ((name, ">=") not in stays),
                high + reach * ((name, "<=") not in stays),
            )
            for name, low, high, _ in integers
        }
        wider = [expression.with_domains(domains) for expression in expressions]
        has_model, values = Engine(has_expressions=True).solve(wider, tuning.DOMAIN_SECONDS)
        if has_model is None:
            raise _Undecided
        if has_model:
            require_accepted(wider, values)
        return not has_model

    with suppress(_Undecided, UsageError):  # the latter if the wider domains overflow
        if not conflicts([]):
            needed = quickxplain(map(tuple, arrays.values()), conflicts) or []
            return tuple(end for ends in needed for end in ends)
    return ()

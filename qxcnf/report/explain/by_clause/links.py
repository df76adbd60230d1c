"""The unit propagation of a passage, as links from premises to outcomes."""

from typing import NamedTuple

from qxcnf.answers.steps import Reason, replay
from qxcnf.report.explain.by_clause.citations import Citations
from qxcnf.report.explain.by_clause.outline import LONG_RULE, Passage

_Propagation = tuple[Reason, int]  # a rule, and the literal that it forces


class Link(NamedTuple):
    premises: list[int]
    outcomes: list[int]
    long_rule: Reason | None


def links_of(passage: Passage, citations: Citations) -> tuple[list[Link], Reason | None]:
    """The links in order, and the reason that ends up false, if one does."""
    rounds: list[list[_Propagation]] = []
    broken = None
    for steps in passage.links:
        first = steps[0]
        if first.clause and not passage.is_split:
            rules = [max(step.reasons, key=lambda r: len(citations.clause(r))) for step in steps]
            rounds.append([(rule, s.clause[0]) for rule, s in zip(rules, steps, strict=True)])
            continue
        # Facts go first, so that the chain runs on from them and not towards them.
        reasons = sorted(first.reasons, key=lambda reason: not citations.is_unit(reason))
        chain = replay(first.clause, ((reason, citations.clause(reason)) for reason in reasons))
        assert chain
        propagated = [link for link in chain.links if not citations.is_unit(link[0])]
        rounds += _in_rounds(propagated, citations)
        broken = chain.broken
    return [_link(propagated, citations) for propagated in rounds], broken


def _in_rounds(propagated: list[_Propagation], citations: Citations) -> list[list[_Propagation]]:
    """Parallel propagations together: those with equal premises, or all from one earlier round."""
    rounds: dict[object, list[_Propagation]] = {}
    round_of: dict[int, object] = {}
    for rule, outcome in propagated:
        premises = _premises((rule, outcome), citations)
        key: object
        if len(premises) >= LONG_RULE:
            key = rule
        else:
            key = frozenset(round_of.get(premise, premise) for premise in premises)
        rounds.setdefault(key, []).append((rule, outcome))
        round_of[outcome] = key
    return list(rounds.values())


def _link(propagated: list[_Propagation], citations: Citations) -> Link:
    premises = dict.fromkeys(x for each in propagated for x in _premises(each, citations))
    rule = propagated[0][0]
    is_long = len(citations.clause(rule)) > LONG_RULE
    return Link(list(premises), [outcome for _, outcome in propagated], rule if is_long else None)


def _premises(propagated: _Propagation, citations: Citations) -> list[int]:
    rule, outcome = propagated
    return sorted((-literal for literal in citations.clause(rule) if literal != outcome), key=abs)

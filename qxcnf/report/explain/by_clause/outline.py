"""Folding the steps of a derivation into passages, each of which becomes one paragraph.

As in PubGrub's reporter, a chain of implications is one passage, and a passage gets a number only
if it is cited from further away than the next.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from qxcnf.answers.steps import EarlierStep, Step, cited
from qxcnf.formula.constraints import Clause

MAX_CHAIN = 4  # links in a passage, outside case splits
LONG_RULE = 6  # literals, past which a rule is told by the alternatives that it has left


@dataclass(eq=False)
class Passage:
    """A case split, or a chain in which each link is the steps whose premises have one origin."""

    links: list[list[Step]]
    is_split: bool
    cites: list["Passage"] = field(default_factory=list)
    place: int = 0  # from 1
    number: int = 0  # 0 if it needs none

    @property
    def steps(self) -> list[Step]:
        return [step for link in self.links for step in link]


def outline(clauses: Sequence[Clause], steps: Sequence[Step]) -> list[Passage]:
    """Each passage comes just before the first that needs it, and the conclusion is last."""
    passages = _in_order(_folded(_linked(clauses, steps)))
    numbered = {
        earlier
        for passage in passages
        for earlier in passage.cites
        if earlier.place + 1 < passage.place or len(earlier.steps[-1].clause) > 1
    }
    for number, passage in enumerate(filter(numbered.__contains__, passages), 1):
        passage.number = number
    return passages


def _linked(clauses: Sequence[Clause], steps: Sequence[Step]) -> list[Passage]:
    """A passage of one link for each set of parallel steps, and one for each other step."""
    passages: dict[object, Passage] = {}
    passage_of: dict[int, Passage] = {}
    for step in steps:
        units = [r for r in step.reasons if len(set(cited(r, clauses, steps))) == 1]
        rules = set(step.reasons).difference(units)
        is_split = len(rules) > 1 or len(step.clause) > 1
        cites_rule = any(isinstance(rule, EarlierStep) for rule in rules)
        key: object
        if is_split or cites_rule or not step.clause or len(units) >= LONG_RULE:
            key = step.id
        else:
            key = frozenset(passage_of[r.id] if isinstance(r, EarlierStep) else r for r in units)
        passage = passages.setdefault(key, Passage([[]], is_split))
        if not passage.links[0]:
            passage.cites = list(dict.fromkeys(passage_of[earlier] for earlier in step.from_steps))
        passage.links[0].append(step)
        passage_of[step.id] = passage
    return list(passages.values())


def _folded(passages: list[Passage]) -> Passage:
    """Run each chain into the only passage that cites it. Returns the last."""
    readers = Counter(earlier for passage in passages for earlier in passage.cites)
    for passage in passages:
        chains = [
            earlier
            for earlier in passage.cites
            if readers[earlier] == 1 and not earlier.is_split and len(earlier.links) < MAX_CHAIN
        ]
        if chains and not passage.is_split:
            chain = max(chains, key=lambda earlier: len(earlier.links))
            passage.links = chain.links + passage.links
            others = (earlier for earlier in passage.cites if earlier is not chain)
            passage.cites = list(dict.fromkeys([*others, *chain.cites]))
    return passages[-1]


def _in_order(last: Passage) -> list[Passage]:
    ordered: list[Passage] = []
    stack = [(last, iter(last.cites))]
    seen = {last}
    while stack:
        passage, cites = stack[-1]
        if earlier := next((other for other in cites if other not in seen), None):
            seen.add(earlier)
            stack.append((earlier, iter(earlier.cites)))
        else:
            ordered.append(stack.pop()[0])
            passage.place = len(ordered)
    return ordered

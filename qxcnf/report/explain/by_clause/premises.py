"""The facts that a passage starts from, in words, each with where it comes from."""

from enum import Enum, auto
from typing import NamedTuple

from qxcnf.answers.steps import EarlierStep, InputClause, Reason
from qxcnf.report.explain.by_clause.citations import Citations
from qxcnf.report.explain.by_clause.outline import Passage
from qxcnf.report.explain.rules import Wording, surplus


class Phrase(NamedTuple):
    text: str
    passage: Passage | None = None  # that shows it, if it states an earlier fact


class Given(Enum):
    """The origin of a fact that no other passage shows."""

    CHOSEN = auto()
    OTHER = auto()  # by the input, by a supposition, or earlier in the same passage


class Premises:
    """For one passage. Each fact that it states by name is added to `named`."""

    def __init__(
        self, passage: Passage, citations: Citations, words: Wording, named: set[int]
    ) -> None:
        self._citations = citations
        self._words = words
        self._named = named
        self._origins: dict[int, Passage | Given] = {}
        for reason in filter(citations.is_unit, citations.reasons(passage)):
            (literal,) = citations.clause(reason)
            if isinstance(reason, EarlierStep) and citations.passage_of[reason.id] is not passage:
                self._origins[literal] = citations.passage_of[reason.id]
            elif citations.is_choice(reason):
                self._origins[literal] = Given.CHOSEN

    def by_origin(self, literals: list[int]) -> dict[Passage | Given, list[int]]:
        groups: dict[Passage | Given, list[int]] = {}
        for literal in literals:
            groups.setdefault(self._origins.get(literal, Given.OTHER), []).append(literal)
        return groups

    def stated(self, literals: list[int]) -> list[Phrase]:
        """Such as "A is chosen and B is on (2)"."""
        groups = self.by_origin(literals)
        phrases = []
        for at, (origin, group) in enumerate(groups.items()):
            if at and len(groups) == 2:
                phrases.append(Phrase(" and "))
            elif at:
                phrases.append(Phrase("; and " if at == len(groups) - 1 else "; "))
            hidden = surplus(group)
            self._named.update(set(group) - hidden)
            if origin is Given.CHOSEN:
                phrases.append(Phrase(self._words.chosen(group, hidden)))
            elif isinstance(origin, Passage):
                number = f" ({origin.number})" if origin.number else ""
                phrases.append(Phrase(self._words.facts(group, hidden=hidden) + number, origin))
            else:
                phrases.append(Phrase(self._words.facts(group, hidden=hidden)))
        return phrases

    def ruled_out(self, literals: list[int], rule: Reason, are_all: bool = False) -> list[Phrase]:
        """That these facts rule out the other alternatives of a long rule, or all of them."""
        citations = self._citations
        is_resolved = isinstance(rule, InputClause) and len(citations.origins(rule)) > 1
        place = "a rule below" if is_resolved else citations.place(rule)
        if len(literals) == 1:
            text = f"the other alternative of {place} is ruled out"
        else:
            which = "all" if are_all else "the other"
            text = f"{which} {len(literals)} alternatives of {place} are ruled out"
        phrases = [Phrase(text)]
        cited = [origin for origin in self.by_origin(literals) if isinstance(origin, Passage)]
        for origin in sorted(cited, key=lambda passage: passage.number):
            if origin.number:
                phrases += [Phrase(" "), Phrase(f"({origin.number})", origin)]
        return phrases

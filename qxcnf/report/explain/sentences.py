"""A derivation in sentences, for readers who know their product and no SAT."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from qxcnf.derivation import EarlierStep, InputClause, Reason, Step, cited, replay
from qxcnf.formula import BACKGROUND_LABEL, Clause, Formula
from qxcnf.messages import counted, listed, printable
from qxcnf.report.clauses import comment_above, located
from qxcnf.report.explain.outline import Passage, outline
from qxcnf.report.explain.rules import MAX_NAMES, Wording


class Phrase(NamedTuple):
    text: str
    passage: Passage | None = None  # that shows it, if it states an earlier fact


class Source(NamedTuple):
    """A clause of the input, or a rule that an earlier passage has shown."""

    place: str
    rule: str
    comment: str = ""
    passage: Passage | None = None


class Narrator:
    def __init__(self, formula: Formula, steps: Sequence[Step]) -> None:
        self._formula = formula
        self._steps = steps
        self.passages = outline(formula.clauses, steps)
        self._passage_of = {step.id: passage for passage in self.passages for step in passage.steps}
        self._indices = sorted({index for step in steps for index in step.from_clauses})
        self._uses = Counter(abs(x) for index in self._indices for x in formula.clauses[index - 1])
        self._words = Wording(formula, self._uses)

    def summary(self) -> str:
        splits = counted(sum(passage.is_split for passage in self.passages), "case split")
        labels = [self._formula.groups.get(index - 1) for index in self._indices]
        background = labels.count(BACKGROUND_LABEL)
        central = [self._words.name(variable) for variable, _ in self._uses.most_common(5)]
        rests_on = counted(len(labels), "clause")
        if background:
            rests_on += f", {background} of them background"
        return (
            f"The reason takes {counted(len(self.passages), 'step')}, with {splits}. "
            f"It rests on {rests_on}, which most often mention {listed(central, 'and')}."
        )

    def sentence(self, passage: Passage) -> list[Phrase]:
        """A passage in words. What the sentence has said already is not repeated as a premise."""
        conclusion = passage.steps[-1].clause
        supposed = [-literal for literal in conclusion] if passage.is_split else []
        phrases = []
        if supposed:
            phrases.append(Phrase(f"Suppose {self._words.facts(supposed)}"))
        links, broken = self._propagations(passage)
        said = set(supposed)
        for at, (premises, outcomes) in enumerate(links):
            facts = self._facts([x for x in premises if x not in said], passage)
            if at == 0 and not supposed:
                joint = "Because "
            elif at == 0:
                joint = ": then, as " if facts else ": then "
            elif not facts:
                joint = ", so "
            else:
                joint = "; as " if said.isdisjoint(premises) else ", so, as "
            phrases.append(Phrase(joint))
            if facts:
                phrases += [*facts, Phrase(", ")]
            phrases.append(Phrase(self._words.facts(outcomes, "must be")))
            said.update(premises, outcomes)
        if broken:
            phrases += self._clash(broken, said, passage, opens=not phrases)
        if supposed:
            return [*phrases, Phrase(f", which is impossible, so {self._words.rule(conclusion)}.")]
        return [*phrases, Phrase(": a contradiction." if broken else ".")]

    def _clash(self, reason: Reason, said: set[int], passage: Passage, opens: bool) -> list[Phrase]:
        """The facts that are still needed, and the rule that they all break."""
        clause = tuple(dict.fromkeys(self._clause(reason)))
        if not clause:
            return [Phrase("Nothing can satisfy an empty clause")]
        facts = self._facts([-literal for literal in clause if -literal not in said], passage)
        if isinstance(reason, EarlierStep):
            earlier = self._passage_of[reason.id]
            source = f"({earlier.number})"
        else:
            earlier = None
            source = located(self._formula, reason.position)
        if len(clause) == 1:
            rule = self._facts([*clause], passage)
        elif len(clause) <= MAX_NAMES:
            number = f" {source}" if earlier else ""
            rule = [Phrase(self._words.rule(clause) + number, earlier)]
        else:
            rule = [Phrase(f"that breaks the rule of {source}", earlier)]
        if opens:
            return [*facts, Phrase(", but "), *rule]
        if facts:
            return [Phrase(", but "), *facts, Phrase(", and "), *rule]
        return [Phrase(", but "), *rule]

    def _propagations(
        self, passage: Passage
    ) -> tuple[list[tuple[list[int], list[int]]], Reason | None]:
        """Premises with what they force; and the reason that ends up false, if one does."""
        forced: list[tuple[Reason, int]] = []
        broken = None
        for step in passage.steps:
            # Facts go first, so that the chain runs on from them and not towards them.
            reasons = sorted(step.reasons, key=lambda reason: not self._is_unit(reason))
            if step.clause and not passage.is_split:
                forced.append((reasons[-1], step.clause[0]))
            elif chain := replay(step.clause, ((r, self._clause(r)) for r in reasons)):
                forced += [(r, x) for r, x in chain.links if not self._is_unit(r)]
                broken = chain.broken

        def premises(link: tuple[Reason, int]) -> list[int]:
            reason, outcome = link
            return sorted({-x for x in self._clause(reason) if x != outcome}, key=abs)

        return [(key, [x for _, x in run]) for key, run in groupby(forced, premises)], broken

    def _facts(self, literals: list[int], here: Passage) -> list[Phrase]:
        """Known literals, together where they have one origin: a passage, a choice or the input."""
        units = {self._clause(r)[0]: r for r in self._reasons(here) if self._is_unit(r)}
        by_origin: dict[Passage | bool, list[int]] = {}
        for literal in literals:
            reason = units[literal]
            if isinstance(reason, EarlierStep):
                by_origin.setdefault(self._passage_of[reason.id], []).append(literal)
            else:
                by_origin.setdefault(self._is_choice(reason), []).append(literal)
        phrases = []
        for at, (origin, group) in enumerate(by_origin.items(), 1):
            if len(by_origin) < 3:
                joint = " and "
            else:
                joint = "; and " if at == len(by_origin) else "; "
            if isinstance(origin, Passage):
                number = f" ({origin.number})" if origin.number else ""
                phrases += [Phrase(joint), Phrase(self._words.facts(group) + number, origin)]
            else:
                phrases += [Phrase(joint), Phrase(self._words.facts(group, chosen=origin))]
        return phrases[1:]

    def sources(self, passage: Passage) -> list[Source]:
        """The clauses that it rests on, in the order of their use. Facts are in the sentence."""
        formula = self._formula
        reasons = self._reasons(passage)
        plain = [r for r in reasons if isinstance(r, InputClause) and self._is_plain_unit(r)]
        gathered = set(plain) if len(plain) > MAX_NAMES else set()
        sources = list(self._given(plain)) if gathered else []
        for reason in reasons:
            if isinstance(reason, InputClause) and reason not in gathered:
                where = located(formula, reason.position)
                comment = comment_above(formula, reason.position)
                sources.append(Source(where, self._tagged_rule(reason), comment))
            elif isinstance(reason, EarlierStep) and not self._is_unit(reason):
                earlier = self._passage_of[reason.id]
                rule = self._words.rule(self._clause(reason))
                sources.append(Source(f"({earlier.number})", rule, passage=earlier))
        return sources

    def _given(self, units: list[InputClause]) -> Iterator[Source]:
        """Many unit clauses, in one row for each value."""
        for is_true in (True, False):
            names = []
            for unit in units:
                literal = self._clause(unit)[0]
                if (literal > 0) == is_true:
                    where = located(self._formula, unit.position)
                    names.append(f"{self._words.name(abs(literal))} ({where})")
            if names:
                value = self._words.values[is_true]
                yield Source("given", f"{listed(names, 'and')} must be {value}")

    def _tagged_rule(self, reason: InputClause) -> str:
        if self._is_choice(reason):
            return self._words.facts(self._clause(reason), chosen=True)
        rule = self._words.rule(self._clause(reason))
        label = self._formula.groups.get(reason.position)
        if label is None or self._formula.has_choices:
            return rule
        tag = "background" if label == BACKGROUND_LABEL else f"group {printable(str(label))}"
        return f"{rule} [{tag}]"

    def _reasons(self, passage: Passage) -> list[Reason]:
        return list(dict.fromkeys(reason for step in passage.steps for reason in step.reasons))

    def _is_choice(self, reason: InputClause) -> bool:
        formula = self._formula
        return formula.has_choices and formula.groups[reason.position] != BACKGROUND_LABEL

    def _is_plain_unit(self, reason: InputClause) -> bool:
        has_more = reason.position in self._formula.comments
        return (
            self._is_unit(reason) and not has_more and reason.position not in self._formula.groups
        )

    def _is_unit(self, reason: Reason) -> bool:
        return len(set(self._clause(reason))) == 1

    def _clause(self, reason: Reason) -> Clause:
        return cited(reason, self._formula.clauses, self._steps)

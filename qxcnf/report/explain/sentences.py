"""A derivation in sentences, for readers who know their product and no SAT."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from qxcnf.derivation import Step, cited, replay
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
        self._formula, self._steps = formula, steps
        self.passages = outline(formula.clauses, steps)
        self._passage_of = {step.id: passage for passage in self.passages for step in passage.steps}
        self._indices = sorted({index for step in steps for index in step.from_clauses})
        self._uses = Counter(abs(x) for index in self._indices for x in self._clause(index))
        self._words = Wording(formula, self._uses)

    def summary(self) -> str:
        splits = counted(sum(passage.is_split for passage in self.passages), "case split")
        labels = [self._formula.groups.get(index - 1) for index in self._indices]
        background = labels.count(BACKGROUND_LABEL)
        central = [self._words.name(variable) for variable, _ in self._uses.most_common(5)]
        return (
            f"The reason takes {counted(len(self.passages), 'step')}, with {splits}. "
            f"It rests on {counted(len(labels), 'clause')}"
            + f", {background} of them background" * bool(background)
            + f", which most often mention {listed(central, 'and')}."
        )

    def sentence(self, passage: Passage) -> list[Phrase]:
        """What the sentence has said already is not stated again as a premise."""
        conclusion = passage.steps[-1].clause
        supposed = [-literal for literal in conclusion] if passage.is_split else []
        phrases = [Phrase(f"Suppose {self._words.facts(supposed)}")] if supposed else []
        links, broken = self._propagations(passage)
        said = set(supposed)
        for at, (premises, outcomes) in enumerate(links):
            facts = self._facts([x for x in premises if x not in said], passage)
            if at:
                joint = (", so, as " if said & {*premises} else "; as ") if facts else ", so "
            else:
                joint = (": then, as " if facts else ": then ") if supposed else "Because "
            phrases += [Phrase(joint), *facts, Phrase(", " * bool(facts))]
            phrases.append(Phrase(self._words.facts(outcomes, "must be")))
            said.update(premises, outcomes)
        if broken:
            phrases += self._clash(broken, said, passage, opens=not phrases)
        if supposed:
            return [*phrases, Phrase(f", which is impossible, so {self._words.rule(conclusion)}.")]
        return [*phrases, Phrase(": a contradiction." if broken else ".")]

    def _clash(self, reason: int, said: set[int], passage: Passage, opens: bool) -> list[Phrase]:
        """The facts that are still needed, and the rule that they all break."""
        clause = tuple(dict.fromkeys(self._clause(reason)))
        if not clause:
            return [Phrase("Nothing can satisfy an empty clause")]
        facts = self._facts([-literal for literal in clause if -literal not in said], passage)
        earlier = self._passage_of[-reason] if reason < 0 else None
        if len(clause) == 1:
            rule = self._facts([*clause], passage)
        elif len(clause) <= MAX_NAMES:
            number = f" ({earlier.number})" if earlier else ""
            rule = [Phrase(self._words.rule(clause) + number, earlier)]
        else:
            source = f"({earlier.number})" if earlier else located(self._formula, reason - 1)
            rule = [Phrase(f"that breaks the rule of {source}", earlier)]
        if opens:
            return [*facts, Phrase(", but "), *rule]
        return [Phrase(", but "), *facts, Phrase(", and " * bool(facts)), *rule]

    def _propagations(self, passage: Passage) -> tuple[list[tuple[list[int], list[int]]], int]:
        """Premises with what they force; and the reason that ends up false, or 0."""
        forced: list[tuple[int, int]] = []
        for step in passage.steps:
            # Facts go first, so that the chain runs on from them and not towards them.
            reasons = sorted(step.reasons, key=lambda reason: not self._is_unit(reason))
            if step.clause and not passage.is_split:
                forced.append((reasons[-1], step.clause[0]))
            elif chain := replay(step.clause, ((r, self._clause(r)) for r in reasons)):
                forced += [(r, x) for r, x in chain.links if not (x and self._is_unit(r))]
        broken = 0 if forced[-1][1] else forced.pop()[0]

        def premises(link: tuple[int, int]) -> list[int]:
            return sorted(
                {-literal for literal in self._clause(link[0]) if literal != link[1]}, key=abs
            )

        return [(key, [x for _, x in run]) for key, run in groupby(forced, premises)], broken

    def _facts(self, literals: list[int], here: Passage) -> list[Phrase]:
        """Known literals, together where they have one origin: a passage, a choice or the input."""
        units = {self._clause(r)[0]: r for r in self._reasons(here) if self._is_unit(r)}
        by_origin: dict[Passage | bool, list[int]] = {}
        for literal in literals:
            reason = units[literal]
            origin = self._passage_of[-reason] if reason < 0 else self._is_choice(reason)
            by_origin.setdefault(origin, []).append(literal)
        phrases = []
        for at, (origin, group) in enumerate(by_origin.items(), 1):
            joint = " and " if len(by_origin) < 3 else "; and " if at == len(by_origin) else "; "
            if isinstance(origin, Passage):
                number = f" ({origin.number})" if origin.number else ""
                phrases += [Phrase(joint), Phrase(self._words.facts(group) + number, origin)]
            else:
                phrases += [Phrase(joint), Phrase(self._words.facts(group, chosen=origin))]
        return phrases[1:]

    def sources(self, passage: Passage) -> list[Source]:
        """The clauses that it rests on, in the order of their use. Facts are in the sentence."""
        formula, reasons = self._formula, self._reasons(passage)
        plain = [r for r in reasons if r > 0 and self._is_unit(r) and r - 1 not in formula.comments]
        plain = [r for r in plain if r - 1 not in formula.groups]
        gathered = set(plain) if len(plain) > MAX_NAMES else set()
        sources = list(self._given(plain)) if gathered else []
        for reason in reasons:
            if reason > 0 and reason not in gathered:
                where, comment = located(formula, reason - 1), comment_above(formula, reason - 1)
                sources.append(Source(where, self._tagged_rule(reason), comment))
            elif reason < 0 and not self._is_unit(reason):
                earlier, rule = self._passage_of[-reason], self._words.rule(self._clause(reason))
                sources.append(Source(f"({earlier.number})", rule, passage=earlier))
        return sources

    def _given(self, units: list[int]) -> Iterator[Source]:
        """Many unit clauses, in one row for each value."""
        for is_true in (True, False):
            names = [
                f"{self._words.name(abs(literal))} ({located(self._formula, index - 1)})"
                for index in units
                if ((literal := self._clause(index)[0]) > 0) == is_true
            ]
            if names:
                yield Source(
                    "given", f"{listed(names, 'and')} must be {self._words.values[is_true]}"
                )

    def _tagged_rule(self, index: int) -> str:
        if self._is_choice(index):
            return self._words.facts(self._clause(index), chosen=True)
        rule, label = self._words.rule(self._clause(index)), self._formula.groups.get(index - 1)
        if label is None or self._formula.has_choices:
            return rule
        tag = "background" if label == BACKGROUND_LABEL else f"group {printable(str(label))}"
        return f"{rule} [{tag}]"

    def _reasons(self, passage: Passage) -> list[int]:
        return list(dict.fromkeys(reason for step in passage.steps for reason in step.reasons))

    def _is_choice(self, index: int) -> bool:
        return self._formula.has_choices and self._formula.groups[index - 1] != BACKGROUND_LABEL

    def _is_unit(self, reason: int) -> bool:
        return len(set(self._clause(reason))) == 1

    def _clause(self, reason: int) -> Clause:
        return cited(reason, self._formula.clauses, self._steps)

"""A derivation in sentences, for readers who know their product and no SAT.

"So" joins two statements only if the second follows from the first. Any other premise is stated.
"""

from collections.abc import Sequence
from typing import NamedTuple

from qxcnf.answers.explanation import Explanation
from qxcnf.answers.steps import EarlierStep, Reason
from qxcnf.formula.formula import Formula
from qxcnf.report.explain.by_clause.citations import Citations
from qxcnf.report.explain.by_clause.links import Link, links_of
from qxcnf.report.explain.by_clause.outline import LONG_RULE, Passage
from qxcnf.report.explain.by_clause.premises import Given, Phrase, Premises
from qxcnf.report.explain.rules import FIRST_NAMES, MAX_NAMES, Wording, surplus
from qxcnf.support.messages import capitalised

MAX_WORDS = 40  # past which a sentence takes no further link

Sentence = list[Phrase]


class Paragraph(NamedTuple):
    """A passage in words. A long case split has indented steps, and a sentence after them."""

    passage: Passage
    text: list[Phrase]
    steps: Sequence[Sentence] = ()
    conclusion: str = ""


class Narrator:
    def __init__(self, formula: Formula, explanation: Explanation) -> None:
        self.citations = Citations(formula, explanation)
        self.words = Wording(formula)
        self._claim = explanation.claim if explanation.why == "forced" else None
        self._named: set[int] = set()  # the facts that some sentence cites by name

    def supposition(self) -> str | None:
        """What all the steps suppose, if they show a claim by refuting its opposite."""
        if not self._claim or self.citations.is_direct:
            return None
        denial = self._claim.denial()
        if len(denial[0]) > 1:
            return f"Suppose the opposite: {self.words.rule(denial[0])}."
        return f"Suppose the opposite: {self.words.facts(literal for (literal,) in denial)}."

    def paragraphs(self, passages: list[Passage]) -> list[Paragraph]:
        """The passages in words."""
        for passage in passages:  # a first telling shows which facts must be named where they arise
            self._paragraph(passage)
        return list(map(self._paragraph, passages))

    def _paragraph(self, passage: Passage) -> Paragraph:
        premises = Premises(passage, self.citations, self.words, self._named)
        links, broken = links_of(passage, self.citations)
        clause = passage.steps[-1].clause
        is_last = passage is self.citations.passages[-1]
        if passage.is_split and clause:
            assert broken
            return self._case_split(passage, links, broken, premises)
        if is_last and self._claim and self.citations.is_direct:
            sentences = self._directly(links, premises)
        else:
            sentences = self._sentences(links, broken, premises)
            if broken:
                sentences[-1].append(Phrase(": a contradiction"))
            if broken and self._claim:
                sentences[-1].append(Phrase(f", so {self.words.claim(self._claim)}"))
        for sentence in sentences[:-1]:
            sentence.append(Phrase(". "))
        return Paragraph(passage, [*(p for sentence in sentences for p in sentence), Phrase(".")])

    def _case_split(
        self, passage: Passage, links: list[Link], broken: Reason, premises: Premises
    ) -> Paragraph:
        clause = passage.steps[-1].clause
        supposed = [-literal for literal in clause]
        suppose = f"Suppose {self.words.facts(supposed)}"
        outcome = f"impossible, so {self.words.rule(clause)}."
        first, *more = self._sentences(links, broken, premises, [Phrase(suppose)], supposed)
        if not more and len(clause) <= LONG_RULE:
            return Paragraph(passage, [*first, Phrase(f", which is {outcome}")])
        steps = [[*sentence, Phrase(".")] for sentence in self._sentences(links, broken, premises)]
        return Paragraph(passage, [Phrase(f"{suppose}. Then:")], steps, f"That is {outcome}")

    def _directly(self, links: list[Link], premises: Premises) -> list[Sentence]:
        """Sentences that end in "so" and the claim."""
        assert self._claim
        conclusion = Phrase(f", so {self.words.claim(self._claim)}")
        if not links:
            fact = [self._claim.clauses[0][0]]
            opening = "" if Given.CHOSEN in premises.by_origin(fact) else "It is given that "
            return [[Phrase(opening), *premises.stated(fact), conclusion]]
        *earlier, last = links
        sentences = self._sentences(earlier, None, premises)
        follows_at_once = bool(earlier) and set(last.premises) <= set(earlier[-1].outcomes)
        if follows_at_once:
            sentences[-1].append(conclusion)
            return sentences
        first, *more = self._grounds(last, last.premises, premises)
        if _are_counted(last, last.premises) and not _conditions(last.premises):
            first = first._replace(text=capitalised(first.text))  # a word of ours, and no name
        return [*sentences, [first, *more, conclusion]]

    def _sentences(
        self,
        links: list[Link],
        broken: Reason | None,
        premises: Premises,
        opening: Sequence[Phrase] = (),
        supposed: Sequence[int] = (),
    ) -> list[Sentence]:
        """The links and the broken rule, in sentences that still lack their full stops."""
        sentences = [list(opening)] if opening else []
        just_said = set(supposed)
        in_sentence = set(supposed)
        for at, link in enumerate(links):
            hidden = surplus(link.outcomes) - self._named
            outcome = Phrase(self.words.facts(link.outcomes, "must be", hidden))
            unsaid = [literal for literal in link.premises if literal not in just_said]
            joint = ": then" if at == 0 else ", so"
            sequel = [Phrase(f"{joint} "), outcome]
            if unsaid:
                grounds = self._grounds(link, unsaid, premises)
                sequel = [Phrase(f"{joint}, as "), *grounds, Phrase(", "), outcome]
            follows = len(unsaid) < len(link.premises)
            if follows and _length(sentences[-1] + sequel) <= MAX_WORDS:
                sentences[-1] += sequel
            else:
                grounds = self._grounds(link, link.premises, premises)
                sentences.append([Phrase("Because "), *grounds, Phrase(", "), outcome])
                in_sentence.clear()
            just_said = set(link.outcomes)
            in_sentence.update(link.outcomes)
            if link.long_rule is None:
                in_sentence.update(link.premises)
        if broken is None:
            return sentences
        facts, rule = self._clash(broken, in_sentence, just_said, premises)
        if not sentences:
            if facts:
                return [[*facts, Phrase(", but "), *rule]]
            return [[rule[0]._replace(text=capitalised(rule[0].text)), *rule[1:]]]
        clash = [*facts, Phrase(", and "), *rule] if facts else rule
        if _length(sentences[-1] + clash) <= MAX_WORDS:
            sentences[-1] += [Phrase(", but "), *clash]
        else:
            facts, rule = self._clash(broken, just_said, just_said, premises)
            clash = [*facts, Phrase(", and "), *rule] if facts else rule
            sentences.append([Phrase("But "), *clash])
        return sentences

    def _grounds(self, link: Link, literals: list[int], premises: Premises) -> list[Phrase]:
        """Some premises of a link. Those of a long rule are counted, but for its conditions."""
        if not _are_counted(link, literals):
            return premises.stated(literals)
        assert link.long_rule
        conditions = _conditions(literals)
        others = premises.ruled_out([x for x in literals if x not in conditions], link.long_rule)
        return [*premises.stated(conditions), Phrase(" and "), *others] if conditions else others

    def _clash(
        self, reason: Reason, said: set[int], just_said: set[int], premises: Premises
    ) -> tuple[list[Phrase], list[Phrase]]:
        """The facts that are still to be stated, and the rule that they all break."""
        clause = self.citations.clause(reason)
        if not clause:
            return [], [Phrase("nothing can satisfy an empty clause")]
        facts = [-literal for literal in clause]
        unsaid = [literal for literal in facts if literal not in said]
        if len(clause) == 1:
            return premises.stated(unsaid), premises.stated([*clause])
        earlier = self.citations.passage_of[reason.id] if isinstance(reason, EarlierStep) else None
        place = self.citations.place(reason)
        if len(clause) <= LONG_RULE:
            number = f" {place}" if earlier else ""
            return premises.stated(unsaid), [Phrase(self.words.rule(clause) + number, earlier)]
        left = _last_alternatives(facts, just_said, premises)
        if left is None:
            return [], premises.ruled_out(facts, reason, are_all=True)
        rule = Phrase(self.words.rule(tuple(-literal for literal in left)), earlier)
        others = premises.ruled_out([x for x in facts if x not in left], reason)
        return premises.stated([x for x in left if x in unsaid]), [rule, Phrase(", as "), *others]


def _are_counted(link: Link, literals: list[int]) -> bool:
    """Whether these premises are the many alternatives of a long rule."""
    return link.long_rule is not None and len(literals) > FIRST_NAMES


def _conditions(facts: list[int]) -> list[int]:
    """The few variables that are on, among the many facts of a long rule."""
    on = [literal for literal in facts if literal > 0]
    return on if len(on) <= FIRST_NAMES else []


def _last_alternatives(
    facts: list[int], just_said: set[int], premises: Premises
) -> list[int] | None:
    """Of the facts that break a long rule, its conditions and those that came last, if few."""
    latest = [literal for literal in facts if literal in just_said]
    if not latest:
        groups = premises.by_origin(facts)
        latest = groups[max(groups, key=lambda o: o.place if isinstance(o, Passage) else 0)]
    left = list(dict.fromkeys([*_conditions(facts), *latest]))
    return left if len(latest) <= MAX_NAMES and len(left) < len(facts) else None


def _length(sentence: Sentence) -> int:
    return len("".join(phrase.text for phrase in sentence).split())

"""Checking the paragraphs of a reason by clause, statement by statement."""

import re

from tests.report.truth import words
from tests.report.truth.cases import models, units
from tests.report.truth.words import RULE

_JOINTS = (
    r"Suppose|Then|then|Because|That is|which is|It is given that|[Bb]ut|so|as|and|impossible"
    r"|a contradiction|\(\d+\)|[-.,:; ]"
)


class Narrative:
    """`known` is what earlier paragraphs have shown, or what is supposed throughout."""

    def __init__(self, claim):
        self.known = set()
        self.claim = claim
        self.is_finished = False

    def check(self, text, rules):
        """`rules` are the clauses of the rows under the paragraph."""
        assert not re.sub(_JOINTS, "", re.sub(RULE, "", text)), text
        rules = set(map(frozenset, rules))
        supposition = re.match(r"(?:\(\d+\) )?Suppose (.*?)[:.]", text)
        supposed = words.literals(supposition[1]) if supposition else []
        body = text[supposition.end() :] if supposition else text
        body, ending, conclusion = [*re.split("(impossible|a contradiction)", body), "", ""][:3]
        facts = set(supposed)
        for statement in re.findall(RULE, body):
            if re.search(" require| cannot | or ", statement):
                assert frozenset(words.clause(statement)) in rules, statement
                continue
            for literal in words.literals(statement):
                is_given = literal in facts or {literal} in rules | self.known
                follows = any(rule - {-fact for fact in facts} == {literal} for rule in rules)
                assert is_given or ("must be" in statement and follows), (statement, text)
                facts.add(literal)
        assert not ending or not models([*rules, *units(facts)])
        if supposition:
            assert set(words.clause(re.search(RULE, conclusion)[0])) == {-x for x in supposed}
            self.known.add(frozenset(-literal for literal in supposed))
            return
        assert words.literals(conclusion) == ([self.claim] if ending and self.claim else [])
        self.known.update(frozenset([fact]) for fact in facts)
        self.is_finished = bool(ending) or self.claim in facts

"""Facts and rules in plain words."""

import re
from collections.abc import Container, Iterable, Sequence
from itertools import islice

from qxcnf.answers.explanation import Claim
from qxcnf.answers.reason import Fact
from qxcnf.formula.constraints import Clause, Constraint, Expression
from qxcnf.formula.formula import Formula
from qxcnf.formula.labels import Labels
from qxcnf.formula.linear import Linear
from qxcnf.formula.patterns import exact_pattern, ranges
from qxcnf.report.terms import sum_words
from qxcnf.support.messages import listed, printable

MAX_NAMES = 6  # in one list of a sentence; the rules under it have them all
FIRST_NAMES = 3  # of a longer list
MAX_BOUNDS = 9  # in one list of a sentence
MAX_RULE_NAMES = 40  # on one side of a rule; its line in the input has them all
RELATIONS = {"<=": "at most", ">=": "at least", "=": "exactly"}
_SAMPLED_NAMES = 1000
_OPTION = re.compile(r"[\w-]+(=.*)?")


class Wording:
    """Variables are on and off if most names look like options, and else true and false."""

    def __init__(self, formula: Formula) -> None:
        self.name = Labels(formula).shown
        self._formula = formula
        self._integers = formula.naming.integers
        names = list(islice(formula.naming.names.values(), _SAMPLED_NAMES))
        options = sum(bool(_OPTION.fullmatch(name)) for name in names)
        self.on, self.off = ("on", "off") if 2 * options > len(names) else ("true", "false")

    def facts(self, literals: Iterable[int], verb: str = "", hidden: Container[int] = ()) -> str:
        """Such as "A and B are on and C is off". The `hidden` literals are only counted."""
        return " and ".join(
            f"{self._subject(group, hidden)} {verb or _be(group)} {self._value(group)}"
            for group in _by_sign(literals)
        )

    def chosen(self, literals: Iterable[int], hidden: Container[int] = ()) -> str:
        parts = []
        for group in _by_sign(literals):
            value = "chosen" if group[0] > 0 else f"chosen to be {self.off}"
            parts.append(f"{self._subject(group, hidden)} {_be(group)} {value}")
        return " and ".join(parts)

    def rule(self, clause: Clause, most_names: int = MAX_RULE_NAMES) -> str:
        literals = list(dict.fromkeys(clause))
        if len(literals) < 2:
            return self.facts(literals, "must be") if literals else "the empty clause"
        conditions = [literal for literal in literals if literal < 0]
        options = [literal for literal in literals if literal > 0]
        hidden = {*conditions[most_names:-1], *options[most_names:-1]}
        subject = self._subject(conditions, hidden)
        alternatives = self._subject(options, hidden, "or")
        if not options:
            return f"{subject} cannot {'both' if len(conditions) == 2 else 'all'} be {self.on}"
        if not conditions:
            return f"{alternatives} must be {self.on}"
        verb = "requires" if len(conditions) == 1 else "together require"
        return f"{subject} {verb} {alternatives}"

    def count(
        self, literals: Sequence[int], least: int, most: int, most_names: int = MAX_NAMES
    ) -> str:
        """Such as "at most 4 of box{0-8}_top are on". One of the two limits may say nothing."""
        size = len(literals)
        if most == 0 or least == size:
            facts = sorted((-x if most == 0 else x for x in literals), key=abs)
            return self.facts(facts, "must be", surplus(facts) if size > most_names else ())
        if (least, most) == (0, size - 1):
            return self.count([-literal for literal in literals], 1, size, most_names)
        if (least, most) == (1, size) and (size <= FIRST_NAMES or min(literals) < 0):
            return self.rule(tuple(sorted(literals, key=abs)), most_names)
        if 2 * sum(literal < 0 for literal in literals) > size:
            return self.count(
                [-literal for literal in literals], size - most, size - least, most_names
            )
        if least == most:
            amount = f"exactly {least}"
        elif least and most < size:
            amount = f"{least} to {most}"
        else:
            amount = f"at least {least}" if least else f"at most {most}"
        verb = "is" if amount.endswith(" 1") else "are"
        return f"{amount} of {self.which(literals, most_names)} {verb} {self.on}"

    def which(self, literals: Iterable[int], most_names: int = MAX_NAMES) -> str:
        """Some literals, as a pattern that stands for just these, or as a list."""
        names = [self.signed(literal) for literal in sorted(literals, key=abs)]
        if len(names) > FIRST_NAMES and (pattern := exact_pattern(names)):
            return pattern
        if len(names) > most_names:
            names[FIRST_NAMES:] = [f"{len(names) - FIRST_NAMES} others"]
        return listed(names, "and")

    def signed(self, literal: int) -> str:
        return self.name(literal) if literal > 0 else f"-{self.name(-literal)}"

    def linear(self, linear: Linear, most_terms: int | None = MAX_NAMES) -> str:
        """Such as "8 a + 6 b is at most 70". Without `most_terms`, it has every term."""
        literals, coefficients, relation, bound = linear.as_people_say_it()
        is_count = set(coefficients) == {1} and len(set(map(abs, literals))) == len(literals)
        most = len(literals) if most_terms is None else most_terms
        is_whole = len(literals) <= most or exact_pattern(list(map(self.signed, literals)))
        if is_count and is_whole and len(literals) > FIRST_NAMES:
            which = f"{self.which(literals, most)} {'is' if bound == 1 else 'are'}"
            return f"{RELATIONS[relation]} {bound} of {which} {self.on}"
        terms = self.terms(list(zip(coefficients, literals, strict=True)), most)
        return f"{terms} is {RELATIONS[relation]} {bound}"

    def terms(self, terms: Sequence[tuple[int, int]], most_terms: int) -> str:
        """A sum of literals, each given after its coefficient."""
        named = [
            (coefficient, self.name(x) if x > 0 else f"(not {self.name(-x)})")
            for coefficient, x in terms
        ]
        return " ".join(sum_words(named, most_terms=most_terms))

    def one_of(self, variables: Sequence[int], most_names: int = MAX_NAMES) -> str:
        if len(variables) == 1:
            return self.facts(variables)
        return f"one of {self.which(variables, most_names)} is {self.on}"

    def statement(self, constraint: Constraint, most_names: int | None = MAX_RULE_NAMES) -> str:
        if isinstance(constraint, Expression):
            return printable(constraint.text(is_brief=most_names is not None))
        if isinstance(constraint, Linear):
            return self.linear(constraint, most_names)
        return self.rule(constraint, len(constraint) if most_names is None else most_names)

    def as_written(self, positions: Sequence[int], most_names: int | None = MAX_NAMES) -> str:
        """What some constraints say, in their author's own text where that is known."""
        formula = self._formula
        if text := formula.provenance.texts.get(positions[0]):
            return printable(text)
        shown = positions if most_names is None else positions[:FIRST_NAMES]
        texts = [self.statement(formula.constraints[at], most_names) for at in shown]
        if len(shown) < len(positions):
            texts.append(f"{len(positions) - len(shown)} more such constraints hold")
        return ", and that ".join(texts)

    def bounds(
        self, facts: Sequence[Fact], is_brief: bool = True, are_domains: bool = False
    ) -> str:
        """Such as "rush is on, shift[7,4] is 1 and start is at least 3"."""
        literals = [fact.literal for fact in facts if fact.variable not in self._integers]
        phrases = []
        if literals:
            phrases.append(self.facts(literals, hidden=surplus(literals) if is_brief else ()))
        ranges: dict[int, dict[str, int]] = {}
        for variable, direction, value in facts:
            if variable in self._integers:
                ranges.setdefault(variable, {})[direction] = value
        alike: dict[str, list[str]] = {}  # the names, under what is said of them
        for variable, ends in ranges.items():
            alike.setdefault(self._range(variable, ends, are_domains), []).append(
                self.name(variable)
            )
        for said, names in alike.items():
            if pattern := exact_pattern(names) if len(names) > 2 else None:
                phrases.append(f"each of {pattern} is {said}")
            else:
                phrases += (f"{name} is {said}" for name in names)
        if is_brief and len(phrases) > MAX_BOUNDS:
            phrases[MAX_NAMES:] = [f"{len(phrases) - MAX_NAMES} more such bounds hold"]
        return listed(phrases, "and")

    def _range(self, variable: int, ends: dict[str, int], is_domain: bool) -> str:
        _, low, high = self._integers[variable]
        if ends.get(">=", low) == ends.get("<=", high) and not is_domain:
            return str(ends.get(">=", low))
        if len(ends) == 2:
            return f"from {ends['>=']} to {ends['<=']}"
        ((direction, value),) = ends.items()
        return f"{RELATIONS[direction]} {value}"

    def claim(self, claim: Claim) -> str:
        if isinstance(claim.constraint, Expression):
            return f"{self.statement(claim.constraint)} must hold"
        if claim.constraint:
            return self.linear(claim.constraint)
        if len(claim.clauses) == 1:
            return self.rule(claim.clauses[0])
        return self.facts([literal for (literal,) in claim.clauses], "must be")

    def _subject(self, literals: list[int], hidden: Container[int], joint: str = "and") -> str:
        names = [self.name(abs(literal)) for literal in literals if literal not in hidden]
        if others := len(literals) - len(names):
            names.append("1 other" if others == 1 else f"{others} others")
        return listed(names, joint)

    def _value(self, group: list[int]) -> str:
        return self.on if group[0] > 0 else self.off


def cited_steps(numbers: set[int]) -> list[str]:
    """Items for a list, such as `steps 1-3` and `7`."""
    spans = ranges(sorted(numbers))
    if spans:
        spans[0] = f"{'step' if len(numbers) == 1 else 'steps'} {spans[0]}"
    return spans


def surplus(literals: Iterable[int]) -> set[int]:
    """The literals that a sentence leaves out of its long lists."""
    long_groups = (group for group in _by_sign(literals) if len(group) > MAX_NAMES)
    return {literal for group in long_groups for literal in group[FIRST_NAMES:]}


def _by_sign(literals: Iterable[int]) -> list[list[int]]:
    given = list(literals)
    groups = ([x for x in given if x > 0], [x for x in given if x < 0])
    return [group for group in groups if group]


def _be(group: list[int]) -> str:
    return "is" if len(group) == 1 else "are"

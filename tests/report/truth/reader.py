"""Reads a printed reason from its start to its end, and checks each thing that it says.

A sentence that this reader does not know fails the test.
"""

import re
from collections import Counter
from fnmatch import fnmatchcase
from itertools import product
from typing import NamedTuple

from tests.report.truth import words
from tests.report.truth.by_clause import Narrative
from tests.report.truth.cases import HELPERS, for_some_helpers, implies, models, spelled, units
from tests.report.truth.words import (
    FACT,
    FACTS,
    KIND,
    LABEL,
    NAMES,
    NUMBERS,
    RULE,
    STARRED,
    STATEMENT,
)

SENTENCES = []
SEEN = Counter()  # how often each kind of sentence has been checked
NOUN = r"(?:constraint|clause|choice)s?"
CHOICES = r"choices? (-?V\d+(?:(?:, | and )-?V\d+)*)"
BACKGROUND = r'[Tt]he background(?: under "part ."| from --assume)?|the opposite of the claim'
UNSHOWN = rf"(?:{FACT}|{NAMES} and \d+ others are (?:on|off))"
ONE_OF = rf"one of {words.COUNTED} is on"
UNSHOWN = rf"(?:{ONE_OF}|{UNSHOWN})(?:(?:,| and)(?: that)? (?:{ONE_OF}|{UNSHOWN}))*"
CITED = rf'"{LABEL}"|[Tt]he rule that {RULE}|{BACKGROUND}'
GIVEN = rf"(?:Given (?:steps? )?((?:{NUMBERS} and )?that {UNSHOWN}|{NUMBERS}), )?"
HARD = r'[Tt]he hard rule "part ."|\d+ hard rules such as "part ."'
BULK = rf"(?:[Tt]he )?\d+ (?:{STARRED} )?(?:constraint|clause|choice)s?"
COUNTS = rf"(?:which of (?:{words.COUNTED}) are|whether [Vx]\d+ is) (?:on|off)"
SO = rf"(?:, so ({FACT}))?"


class Step(NamedTuple):
    """What is given, and what follows, are clauses."""

    given: list
    source: str
    facts: list


def reads(pattern):
    def register(method):
        SENTENCES.append((re.compile(pattern + " "), method))
        return method

    return register


class Reader:
    """`answers` are the JSON objects of the same run, which say what each conflict is.

    `all_steps` gathers the steps of each conflict under `--full`, for a folded text to cite.
    """

    def __init__(self, case, answers, all_steps, is_full):
        self.is_full = is_full
        self.told = []
        self.case = case
        self.all_steps = all_steps
        self.sums = {tuple(case.members_at(a["clauses"])): a["shortage"] for a in answers}
        self.line = {line.number: line for line in case.lines}
        self.waiting = [(case.members_at(a["clauses"]), a.get("why")) for a in answers]
        self.blamed = [member for members, _ in self.waiting for member in members]
        self.conflicts = len(answers)
        self.narrative = None
        self.facts = {}

    def read(self, text):
        while text := text.removeprefix("¶ "):
            for pattern, method in SENTENCES:
                if found := pattern.match(text):
                    method(self, *found.groups())
                    SEEN[method.__name__] += 1
                    text = text[found.end() :]
                    break
            else:
                raise AssertionError(f"no check for: {text[:300]}")
        self.end_reason()
        assert not self.waiting

    def end_reason(self):
        assert not self.narrative or self.narrative.is_finished
        assert not self.facts or self.is_refuted

    def is_told(self, entry):
        """Whether a conflict gets a reason of its own, and is not folded into an earlier one."""

        def kinds(members):
            return len(members) > 1 and {re.sub(r" \d+", "", member) for member in members}

        is_named = all(re.fullmatch(LABEL, member) for member in entry[0])
        is_repeat = kinds(entry[0]) and kinds(entry[0]) in map(kinds, self.told)
        return self.is_full or not (is_named and is_repeat)

    def begin(self):
        self.end_reason()
        self.members, self.why = next(filter(self.is_told, self.waiting))
        self.waiting.remove((self.members, self.why))
        self.told.append(self.members)
        self.claim = self.case.claim if self.why == "forced" else None
        self.denial = units([-self.claim] if self.claim else [])
        self.clauses = self.case.clauses_of(self.members)
        self.background = self.case.background + self.denial
        self.narrative = None
        self.facts = {}  # by the number of their step
        self.is_refuted = False
        self.steps = self.all_steps.setdefault(tuple(self.members), {})
        self.has_rules = False
        self.smaller_changes = []

    def assert_minimal(self, background):
        assert not models(self.clauses + background)
        for member in self.members:
            assert models(self.case.clauses_of(set(self.members) - {member}) + background)

    def own_line(self, number):
        line = self.line[number]
        assert line.member is None or line.member in self.members
        return line

    # The opening

    @reads(rf"The (?:{NOUN}|background|model) conflicts? by [^.]* nothing about (-?V\d+)\.")
    def says_nothing(self, claim):
        assert claim == spelled(self.case.claim) and not self.case.holds_without([])
        if not self.waiting[0][0]:
            self.begin()
            self.assert_minimal(self.background)

    @reads(
        rf"(?:(\d+) of t|T)he (\d+) {NOUN} cannot hold(?: together)?(, given the background)?\."
        r"(?: Each is needed for this conflict\.)?"
    )
    def headline(self, size, total, given):
        self.begin()
        assert (int(size or total), int(total)) == (len(self.members), len(self.case.members))
        self.assert_minimal(self.background if given else [])

    @reads(rf"The {CHOICES} cannot hold(?: together)?\.")
    def choices_conflict(self, names):
        self.begin()
        assert re.findall(r"-?V\d+", names) == self.members
        self.assert_minimal(self.background)

    @reads(r"The background is unsatisfiable by itself: the MUS is empty\.")
    def background_conflicts(self):
        self.begin()
        assert not models(self.background)

    @reads(r"(?:The formula is satisfiable: there is no MUS|The \d+ choices can hold together)\.")
    def satisfiable(self):
        self.begin()
        assert self.case.holds_without([])

    @reads(rf"Nothing forces ({FACT})\.")
    def not_forced(self, fact):
        self.begin()
        assert words.literals(fact) == [self.case.claim]
        assert not implies(
            self.case.clauses_of(self.case.members) + self.background, [self.case.claim]
        )

    @reads(
        rf"({FACT}), (?:because of (?:the {CHOICES}|(\d+) {NOUN})"
        r"|whatever is chosen|with no help from any (?:clause|constraint))\."
    )
    def forced(self, fact, names, size):
        self.begin()
        assert words.literals(fact) == [self.claim]
        assert len(self.members) == int(size or (names or "").count("V"))
        assert not names or re.findall(r"-?V\d+", names) == self.members
        self.assert_minimal(self.background)

    def of_kind(self, name, members):
        return [member for member in members if fnmatchcase(member, name.strip('"'))]

    @reads(
        rf'⟦(\d+) of (\d+)⟧(?= (?:like |such as |")?({KIND}))'
        rf"(?: like {KIND} {{([^}}]*)}}| such as| {KIND} \*)?"
    )
    def kind(self, size, total, kind, values):
        own = self.of_kind(f"{kind} *", self.members)
        assert (int(size), int(total)) == (
            len(own),
            len(self.of_kind(f"{kind} *", self.case.members)),
        )
        assert not values or {f"{kind} {value}" for value in words.numbers(values)} == set(own)

    @reads(rf'(?:⟦(?:-|1 of 1)⟧ )?"({LABEL})" (says|implies) that ({STATEMENT})(?= ["⟦¶nkocme])')
    def reading(self, label, verb, statement):
        assert label in self.members and not set(words.variables(statement)) & set(HELPERS)
        own, stated = self.case.members[label], words.clauses(statement)
        assert all(implies(own, clause) for clause in stated)
        assert verb == "implies" or models(stated) == for_some_helpers(models(own))
        rest = self.case.clauses_of(set(self.members) - {label}) + self.background
        assert models(rest) & ~models(stated), "no witness breaks it"
        SEEN[verb] += 1

    @reads(
        rf"(?:⟦(?:and|-|1 of 1)⟧ )?"
        rf"({LABEL}|line \d+|-?V\d+(?=,? (?:-?V\d+,? |line \d+,? |{LABEL},? )*¶)),?"
    )
    def listed_member(self, name):
        if "V" in name:
            assert [(int(name.replace("V", "")),)] in map(self.case.members.get, self.members)
        else:
            assert name in self.members

    @reads(r'The conflict has clauses from: ((?:"part .",? )+)¶')
    def headings(self, names):
        named = [line for line in self.case.lines if line.heading and line.heading in names]
        loose = [line for line in self.case.lines if not line.member and not line.heading]
        assert not models([line.clause for line in named + loose] + units(self.case.assumed))

    @reads(r"Some of these share (\d+) helper variables?\. Is that meant\? [^.]*\. ([^¶]*)¶")
    def shared_helpers(self, total, rows):
        groups = [member for member in self.members if not member.startswith("line")]
        users = {
            h: {m for m in groups if any({h, -h} & set(c) for c in self.case.members[m])}
            for h in HELPERS
        }
        assert int(total) == sum(len(each) > 1 for each in users.values())
        for helpers, labels in re.findall(rf"({NAMES}): in ([^:]*\")", rows):
            for helper in words.variables(helpers):
                assert set(re.findall(f'"({LABEL})"', labels)) <= users[helper]

    # The reason by constraint

    def constraint(self, name):
        """The clauses that a name stands for."""
        lines = self.case.lines
        if name.startswith('"'):
            assert name.strip('"') in self.members
            return self.case.members[name.strip('"')]
        if "rule that" in name:
            rule = set(words.clause(name.partition("that ")[2]))
            own = [m for m in self.members if m[0] == "l" and set(self.case.members[m][0]) == rule]
            assert own
            return [rule]
        if "opposite" in name:
            return self.denial
        if "--assume" in name:
            return units(self.case.assumed)
        heading = name.partition('"')[2].strip('"')
        return [line.clause for line in lines if not line.member and heading in ("", line.heading)]

    def given(self, number, text):
        """The facts that a step rests on. It cites only steps that this text has shown."""
        cited, _, stated = (text or "").partition("that ")
        numbers = words.numbers(cited)
        assert all(earlier < int(number) and earlier in self.facts for earlier in numbers)
        facts = [fact for earlier in numbers for fact in self.facts[earlier]]
        if not stated:
            return facts
        known = self.steps[int(number)].given
        claimed = self.stated(stated)
        assert set(claimed) <= set(known)
        SEEN["stated premises"] += 1
        return known if "others" in stated else facts + claimed

    def stated(self, facts):
        alternatives = [tuple(sorted(words.counted(each))) for each in re.findall(ONE_OF, facts)]
        return alternatives + units(words.literals(re.sub(ONE_OF, "", facts)))

    def follows(self, given, clauses, clause):
        return implies([*clauses, *given], clause)

    def source(self, name):
        if name.startswith('"'):
            return name.strip('"')
        return "single clauses" if "rule" in name else "the background"

    @reads(
        rf"⟦(\d+)\.⟧ {GIVEN}(?:({CITED}) means that|[Ss]uppose the opposite of the claim:) "
        rf"({FACTS})(?: \((within )?lines? ({NUMBERS})\))?\."
    )
    def step(self, number, given, name, facts, within, lines):
        clauses = self.constraint(name or "opposite")
        if lines:  # the step follows from these alone
            own = set(map(frozenset, clauses))
            cited = (self.line[n].clause for n in words.numbers(lines) if n in self.line)
            clauses = [clause for clause in cited if not within or frozenset(clause) in own]
            assert own.issuperset(map(frozenset, clauses))
        self.derives(number, given, self.source(name or ""), clauses, facts)

    @reads(rf"⟦(\d+)\.⟧ {GIVEN}([^¶⟦]*?) means? that ({ONE_OF}|{FACT})\.")
    def alternatives(self, number, given, names, fact):
        source = re.search(rf'"({KIND}|{LABEL})', names)
        source = (
            f"{source[1]} 0" if source and re.fullmatch(KIND, source[1]) else self.source(names)
        )
        self.derives(number, given, source, self.subject(names), fact)

    def derives(self, number, given, source, clauses, facts):
        step = Step(self.given(number, given), source, self.stated(facts))
        assert all(self.follows(step.given, clauses, fact) for fact in step.facts)
        assert self.steps.setdefault(int(number), step).facts == step.facts
        self.facts[int(number)] = step.facts

    @reads(r"⟦\.\.\.⟧ (\d+) more steps?(?:, from ([^⟦]*))?(?= ⟦)")
    def steps_left_out(self, more, names):
        first = max(self.facts, default=0) + 1
        sources = [self.steps[number].source for number in range(first, first + int(more))]
        assert all(sources), "the last step is always shown"
        kinds = re.findall(rf"{STARRED}|the background|single clauses", names or "")
        assert not kinds or sum(len(self.of_kind(kind, sources)) for kind in kinds) == int(more)

    def subject(self, names):
        """The clauses of all that a list of names, kinds and counts may stand for."""
        clauses = []
        for name in re.findall(HARD, names):
            heading = name.split('"')[1] if "such as" not in name else "part"
            clauses += [x.clause for x in self.case.lines if (x.heading or "").startswith(heading)]
            SEEN["hard rule"] += 1
        names = re.sub(f"{HARD}|[Tt]he earlier steps", "", names)
        for name in re.findall(rf"[Tt]he other \d+ constraints|{BULK}|{CITED}", names):
            if not re.search(r"^\D*\d+ (\"|con|cl|ch)", name):
                clauses += self.constraint(name)
                continue
            size = int(re.search(r"\d+", name)[0])
            own = self.members
            if "other" in name:
                earlier = {step.source for step in self.steps.values()}
                own = [member for member in own if member not in earlier]
                assert size == len(own) or "single clauses" in earlier
            elif kind := re.search(STARRED, name):
                own = self.of_kind(kind[0], own)
                assert name[0].isdigit() or size == len(self.of_kind(kind[0], self.case.members))
            assert size <= len(own)
            clauses += self.case.clauses_of(own)
        assert not re.sub(
            rf"[Tt]he other \d+ constraints|{BULK}|{CITED}|,? with |,| and | ", "", names
        )
        return clauses

    def refutes(self, number, given, clauses, conclusion):
        given = self.given(number, given)
        self.steps.setdefault(int(number), Step(given, "", []))
        assert self.follows(given, clauses, [])
        assert words.literals(conclusion or "") == [self.claim] * bool(self.claim)
        self.is_refuted = True

    @reads(
        rf"(?:⟦(\d+)\.⟧ {GIVEN})?([^¶⟦.]*?) asks? for (\d+) in all, "
        rf"and ([^¶]*?) allows? (\d+){SO}\. Both totals count ({COUNTS}(?:, and {COUNTS})?)"
        r"(?:, with the weights? [^.]*)?\."
        r"(?: ([^¶⟦.]*?) links? what is asked for to what is allowed\.)?"
        r"(?: The \d+ includes \d+ for [^.]*\.)?"
        r"(?: The weights are inferred [^.]*\.)?"
        rf"(?: For example: ⟦-⟧ ({STATEMENT}) ⟦-⟧ ({STATEMENT}))?"
    )
    def shortage(self, number, given, askers, asked, givers, allowed, conclusion, *more):
        which, linkers, *examples = more
        demands, supplies = (
            self.subject(names) + self.background * ("background" in names)
            for names in (askers, givers)
        )
        assert int(asked) > int(allowed)
        if linkers:
            supplies += self.subject(linkers) + self.background * ("background" in linkers)
        if number:
            return self.refutes(number, given, demands + supplies, conclusion)
        assert not models(demands + supplies)
        totals = self.sums[tuple(self.members)]
        assert (int(asked), int(allowed)) == (totals["demanded"], totals["allowed"])
        counted = {x for bound in totals["demands"] for x in bound["literals"]}
        sides = re.findall(r"(?:which of|whether) (.*?) (?:are|is) (on|off)", which)
        assert not re.search(r"-[Vx]", which)
        assert "others" in which or counted == {
            x if value == "on" else -x for names, value in sides for x in words.counted(names)
        }
        for clauses, example in zip((demands, supplies), examples, strict=True):
            assert not example or all(implies(clauses, each) for each in words.clauses(example))

    @reads(rf"⟦(\d+)\.⟧ {GIVEN}([^¶]*?) cannot (?:all )?hold{SO}\.")
    def last_step(self, number, given, names, conclusion):
        self.refutes(number, given, self.subject(names), conclusion)

    @reads(rf"(?:They|It) conflicts? only when taken together(?:,? with ([^¶]*?))?{SO}\.")
    def only_together(self, names, conclusion):
        parts = {name: self.constraint(name) for name in re.findall(BACKGROUND, names or "")}
        self.assert_minimal([clause for part in parts.values() for clause in part])
        if "the background" in parts:  # beside parts with a heading, it stands for the others
            sizes = Counter(line.heading for line in self.case.lines)
            loose = [x for x in self.case.lines if not x.member and sizes[x.heading] < 6]
            parts["the background"] = [line.clause for line in loose]
        for spare in parts:
            assert models(self.clauses + [c for n, p in parts.items() if n != spare for c in p])
        assert words.literals(conclusion or "") == [self.claim] * bool(self.claim)

    @reads(
        r"This conflict is too wide to show in steps: (\d+) of them fail only together\."
        r"(?: If you know a solution [^¶]* names the constraints that it breaks\.)?"
    )
    def wide(self, size):
        """`test_known_solutions.py` follows the advice."""
        in_steps = {step.source for step in self.steps.values()}
        assert len(set(self.members) - in_steps) <= int(size) or "single clauses" in in_steps
        assert len(self.members) < 2 * int(size) <= 2 * len(self.members)

    @reads(rf"The nearest miss: all the others hold where ({UNSHOWN}), but then ({CITED}) fails\.")
    def nearest_miss(self, values, name):
        failing = self.constraint(name)
        assumed = self.stated(values)
        others = [
            m
            for m in self.members
            if set(map(frozenset, self.case.members[m])) != set(map(frozenset, failing))
        ]
        assert len(others) == len(self.members) - 1
        assert models(self.case.clauses_of(others) + self.denial + assumed)
        assert "others" in values or not models(failing + assumed)

    @reads(rf"That (?:clause|group|{NOUN}) is in no MUS, so it is part of no conflict\.")
    def in_no_mus(self):
        self.begin()
        others = [member for member in self.case.members if member != self.case.included]
        own = models(self.case.members[self.case.included])
        reached = {models(self.background)}
        for member in others:
            reached |= {rows & models(self.case.members[member]) for rows in reached}
        assert all(rows & own for rows in reached if rows)

    @reads(r"Its own clauses contradict each other\.")
    def alone(self):
        assert len(self.members) == 1 and not models(self.clauses)

    # The reason by clause

    @reads(rf"({NAMES}) (?:is a helper variable|are helper variables) of the encoding\.")
    def helpers(self, names):
        assert set(words.variables(names)) <= set(HELPERS)

    @reads(rf"({FACT}) exactly if ({FACTS})\.")
    def definition(self, helper, inputs):
        (literal,), facts = words.literals(helper), words.literals(inputs)
        clauses = self.clauses + self.case.background
        assert all(implies(clauses, [-literal, fact]) for fact in facts)
        assert implies(clauses, [literal, *(-fact for fact in facts)])

    @reads(rf"Suppose the opposite: ({FACT})\.")
    def supposition(self, fact):
        assert units(words.literals(fact)) == self.denial
        self.narrative = Narrative(self.claim)
        self.narrative.known.add(frozenset(words.literals(fact)))

    @reads(r"((?:\(\d+\) )?(?:Suppose|Because|It is given|[Vx]\d)[^¶⟦]*)(⟦[^¶]*)?¶")
    def paragraph(self, text, rows):
        if rows is None and not self.has_rules:
            self.narrative = None
            return  # where room is short, the sentences come without their rules
        self.has_rules = True
        self.narrative = self.narrative or Narrative(self.claim)
        rules = [self.rule_row(*row) for row in re.findall("⟦(.*?)⟧ ([^⟦]*)", rows or "")]
        self.narrative.check(text, rules)

    def rule_row(self, place, text):
        rule, tag, comment = re.fullmatch(rf"({RULE})([^#]*)(?:# (.*))?", text).groups()
        clause = words.clause(rule)
        if place.startswith("("):
            assert frozenset(clause) in self.narrative.known
            return clause
        where = place + tag.partition("(")[2]
        spans = re.findall(rf"lines? ({NUMBERS})", where)
        lines = [self.own_line(number) for span in spans for number in words.numbers(span)]
        sources = [line.clause for line in lines]
        sources += units(self.case.assumed) * ("--assume" in where)
        sources += self.clauses * ("--choose" in where) + self.denial * ("--why" in where)
        assert implies(sources, clause)
        assert set(re.findall(LABEL, tag)) == {
            x.member for x in lines if x.member and x.member[0] != "l"
        }
        assert "background" not in tag or not any(line.member for line in lines)
        for heading in re.findall(f"part .|{LABEL}", comment or ""):
            assert any(heading in (line.heading, line.member) for line in lines)
        return clause

    @reads(r"It rests on (\d+) clauses?(?:, (\d+) of them background)?, in [^:]*: ([^¶]*)¶")
    def overview(self, total, background, rows):
        assert int(total) == sum(map(int, re.findall(r"⟦(\d+) ", rows)))
        assert self.case.style == "choices" or int(total) == len(self.clauses) + int(
            background or 0
        )
        for ends in re.findall(r"lines? (\d+)(?:-(\d+))?", rows):
            assert all(self.own_line(int(end)) for end in ends if end)

    @reads(r"It starts from these unit clauses: (?:⟦on⟧ ([^¶⟦]*))?(?:⟦off⟧ ([^¶]*))?¶")
    def unit_clauses(self, on, off):
        literals = words.variables(on or "") + [-v for v in words.variables(off or "")]
        assert set(units(literals)) <= set(self.clauses + self.background)

    @reads(r"Its most frequent variables are: ([^¶]*)¶")
    def mentions(self, rows):
        used = {abs(x) for clause in self.clauses + self.background for x in clause}
        assert set(words.numbers(re.sub("⟦.*?⟧", "", rows))) <= used

    @reads(r"(?:The same, clause by clause:|For more: [^¶]*\.)")
    def advice(self):
        """It claims nothing about the formula."""

    # The closing

    def enough(self):
        return [member for member in self.case.members if self.case.holds_without([member])]

    @reads(rf"The rest is still unsatisfiable without th\w+ {NOUN}\.")
    def more_conflicts(self):
        assert not self.case.holds_without(self.members)

    @reads(rf"There is no other conflict, so removing (?:this|any one of these) {NOUN} is enough\.")
    def only_conflict(self):
        assert set(self.enough()) == set(self.members)

    @reads(r"Removing (?:any one of )?([^¶]*?) is enough\.")
    def some_are_enough(self, names):
        named = re.findall(rf"{LABEL}|line \d+|-?V\d+", names)
        enough = self.enough()
        literals = [spelled(c[0]) for m in enough for c in self.case.members[m] if len(c) == 1]
        assert named and set(named) <= {*enough, *literals}

    @reads(r'It is (not )?enough to drop ([^¶]*?")\.')
    def kinds_dropped(self, negation, kinds):
        for size, kind in re.findall(rf"(all \d+ |both )?({STARRED})", kinds):
            own = self.of_kind(kind, self.case.members)
            assert len(own) == int({"": "1", "both ": "2"}.get(size, size[4:]))
            assert self.of_kind(kind, self.members)
            assert len(own) < len(self.case.members)
            assert self.case.holds_without(own) == (not negation)

    @reads(
        rf"With an? (upper|lower) bound of (\d+) in place of (\d+) in (?:each )?({STARRED}),"
        r" there is a solution\."
    )
    def amount(self, side, after, before, kind):
        """`test_amounts.py` has the other forms, and weights."""
        own = self.of_kind(kind, self.case.members)
        rest = self.case.clauses_of(set(self.case.members) - set(own)) + self.background

        def with_bound(bound):
            clauses = []
            for member in own:
                variables = sorted({abs(x) for clause in self.case.members[member] for x in clause})
                for literals in product(*((v, -v) for v in variables)):
                    if models(stating(literals, int(before))) == models(self.case.members[member]):
                        clauses += stating(literals, bound)
                        break
                else:
                    raise AssertionError(f"{member} has no such bound")
            return clauses

        def stating(literals, bound):
            if side == "upper":
                return words.at_most(bound, literals)
            return words.at_most(len(literals) - bound, [-x for x in literals])

        assert models(rest + with_bound(int(after)))
        self.smaller_changes.append(rest + with_bound(int(after) + (-1 if side == "upper" else 1)))

    @reads(r"(?:That is the smallest change|One of these changes is enough, and [^.]*smaller)\.")
    def smallest(self):
        assert self.smaller_changes and not any(map(models, self.smaller_changes))

    @reads(rf"No other bound in (?:each )?({STARRED}) is enough\.")
    def no_amount(self, kind):
        assert not self.case.holds_without(self.of_kind(kind, self.case.members))

    # Several conflicts

    @reads(r"The same kinds, ([^¶]*?), are in (\d+) more conflicts?, (\d+) in all: ([^¶]*)¶")
    def repeats(self, names, more, total, rows):
        kinds = re.findall(STARRED, names)

        def fits(members):
            parts = [self.of_kind(kind, members) for kind in kinds]
            return all(parts) and sum(map(len, parts)) == len(members) > 1

        own = [members for members, _ in self.waiting if fits(members)]
        assert len(own) == int(more) == int(total) - 1
        assert [re.findall(LABEL, row) for row in rows.split("⟦-⟧")[1:]] == own[:3]
        self.waiting = [entry for entry in self.waiting if entry[0] not in own]
        assert any(map(fits, self.told))

    @reads(
        rf"The assumptions break (\d+) of the (\d+) {NOUN}(, given the background)?\. ¶ ([^¶]*)¶"
    )
    def broken(self, size, total, given, rows):
        members = [each[0] for each, _ in self.waiting if len(each) == 1]
        self.waiting = [entry for entry in self.waiting if len(entry[0]) != 1]
        assert (int(size), int(total)) == (len(members), len(self.case.members))
        background = self.case.background if given else units(self.case.assumed)
        assert not any(models(self.case.members[member] + background) for member in members)
        self.members = members
        for number, text in re.findall(r"⟦line (\d+)⟧ ([^⟦]*)", rows):
            line = self.own_line(int(number))
            assert re.findall(LABEL, text) in ([], [line.member])
            said, _, values = text.partition(", but ")
            assert set(words.literals(values)) <= set(self.case.assumed)
            rule = re.search(STATEMENT, said)
            if rule and re.search(" (is|are) ", rule[0]) and not re.fullmatch(words.COUNT, rule[0]):
                assert set(words.literals(said)) <= set(self.case.assumed)
            elif rule:
                own = self.case.members[line.member] if line.member in said else [line.clause]
                assert all(implies(own, clause) for clause in words.clauses(rule[0]))
                breaking = background if given else units(words.literals(values))
                assert "others" in values or not models(words.clauses(rule[0]) + breaking)
                SEEN["breaking values"] += 1

    @reads(rf"The rest is satisfiable without the {NOUN} of (?:this|these (\d+)) conflicts?\.")
    def all_found(self, conflicts):
        assert int(conflicts or 1) == self.conflicts and self.case.holds_without(self.blamed)

"""The rows under a passage: the clauses that it rests on, each with its place in the input."""

from typing import NamedTuple

from qxcnf.answers.steps import EarlierStep, InputClause, Reason
from qxcnf.formula.constraints import BACKGROUND_LABEL, Clause
from qxcnf.formula.labels import is_hidden_in_reasons
from qxcnf.report.clauses import comment_above, origin_of, places
from qxcnf.report.explain.by_clause.citations import Citations
from qxcnf.report.explain.by_clause.outline import Passage
from qxcnf.report.explain.rules import MAX_NAMES, Wording
from qxcnf.support.messages import counted, listed, printable

MAX_PLACE = 24  # characters; a longer list of lines goes after its rule


class SourceRow(NamedTuple):
    """Clauses of the input, or a rule that an earlier passage has shown."""

    place: str
    rule: str
    comment: str = ""
    passage: Passage | None = None


def sources(passage: Passage, citations: Citations, words: Wording) -> list[SourceRow]:
    """The rows in the order of their use. Many rules with the same premises share one."""
    outcomes = {step.clause[0] for step in passage.steps if step.clause and not passage.is_split}
    alike: dict[object, list[Reason]] = {}
    for reason in citations.reasons(passage):
        is_in_sentence = isinstance(reason, EarlierStep) or citations.is_supposed(reason)
        if not (is_in_sentence and citations.is_unit(reason)):
            alike.setdefault(_likeness(reason, outcomes, citations), []).append(reason)
    shared = {reasons[0]: reasons for reasons in alike.values() if len(reasons) > MAX_NAMES}
    single = {r for reasons in alike.values() if len(reasons) <= MAX_NAMES for r in reasons}
    rows = []
    for reason in citations.reasons(passage):
        if reason in shared:
            rows.append(_shared_row(shared[reason], citations, words))
        elif reason in single:
            rows.append(_row(reason, citations, words))
    return _without_repeated_comments(rows)


def _without_repeated_comments(rows: list[SourceRow]) -> list[SourceRow]:
    """Neighbouring rows under one heading show it once."""
    comments = ["", *(row.comment for row in rows)]
    return [
        row._replace(comment="") if row.comment == before else row
        for row, before in zip(rows, comments, strict=False)
    ]


def _likeness(reason: Reason, outcomes: set[int], citations: Citations) -> object:
    """What rules must have in common to share a row: all but one literal, tag and comment."""
    if isinstance(reason, EarlierStep) or citations.is_choice(reason):
        return reason
    clause = citations.clause(reason)
    rest = frozenset(clause) - outcomes if len(clause) > 1 else frozenset()
    if len(rest) != len(clause) - 1:
        return reason
    return rest, _tag(reason, citations), _comment(reason, citations)


def _row(reason: Reason, citations: Citations, words: Wording) -> SourceRow:
    clause = citations.clause(reason)
    if isinstance(reason, EarlierStep):
        earlier = citations.passage_of[reason.id]
        return SourceRow(citations.place(reason), words.rule(clause), passage=earlier)
    if citations.is_choice(reason):
        return SourceRow(citations.place(reason), words.chosen(clause))
    rule = words.rule(clause) + _tag(reason, citations)
    row = _placed(list(citations.origins(reason)), rule, citations)
    return row._replace(comment=_comment(reason, citations))


def _shared_row(reasons: list[Reason], citations: Citations, words: Wording) -> SourceRow:
    inputs = [reason for reason in reasons if isinstance(reason, InputClause)]
    clauses: list[Clause] = list(map(citations.clause, inputs))
    common = set(clauses[0]).intersection(*clauses)
    rule = words.facts((x for clause in clauses for x in clause if x not in common), "must be")
    if common:
        rule = f"if {words.facts(-literal for literal in sorted(common, key=abs))}, {rule}"
    positions = sorted({position for reason in inputs for position in citations.origins(reason)})
    row = _placed(positions, rule + _tag(inputs[0], citations), citations)
    return row._replace(comment=_comment(inputs[0], citations))


def _placed(positions: list[int], rule: str, citations: Citations) -> SourceRow:
    place = places(citations.formula, positions)
    if len(positions) > 1 and len(place) > MAX_PLACE:
        return SourceRow(counted(len(positions), "line"), f"{rule} ({place})")
    return SourceRow(place, rule)


def _comment(reason: InputClause, citations: Citations) -> str:
    comments = (comment_above(citations.formula, at) for at in citations.origins(reason))
    return "; ".join(dict.fromkeys(filter(None, comments)))


def _tag(reason: InputClause, citations: Citations) -> str:
    """Such as " [background]". With choices, every rule is background and none has a tag."""
    formula = citations.formula
    if formula.has_choices or citations.is_supposed(reason):
        return ""
    if all(origin_of(formula, at) for at in citations.origins(reason)):  # its place says enough
        return ""
    labels = dict.fromkeys(map(formula.groups.get, citations.origins(reason)))
    if list(labels) == [BACKGROUND_LABEL]:
        return " [background]"
    groups = [f"group {printable(str(label))}" for label in labels if label]
    return f" [{listed(groups, 'and')}]" if groups else ""


def helper_notes(citations: Citations, words: Wording) -> str:
    """Sentences on the helpers that the reason mentions; empty if it has none."""
    formula = citations.formula
    variables = {abs(x) for reason in citations.inputs() for x in citations.clause(reason)}
    helpers = sorted(variable for variable in variables if is_hidden_in_reasons(formula, variable))
    if not helpers:
        return ""
    names = [words.name(helper) for helper in helpers[:MAX_NAMES]]
    if len(helpers) > MAX_NAMES:
        names.append(f"{len(helpers) - MAX_NAMES} more")
    what = "is a helper variable" if len(helpers) == 1 else "are helper variables"
    sentences = [f"{listed(names, 'and')} {what} of the encoding."]
    usable = [formula.clauses[position] for position in citations.usable_positions()]
    for helper in helpers[:MAX_NAMES]:
        own = [clause for clause in usable if helper in clause or -helper in clause]
        for literal in (helper, -helper):
            if inputs := _conjunction(literal, own):
                sentences.append(f"{words.facts([literal])} exactly if {words.facts(inputs)}.")
                break
    return " ".join(sentences)


def _conjunction(literal: int, clauses: list[Clause]) -> list[int] | None:
    """A few literals whose conjunction the clauses make equal to this one, if there are such."""
    implied = {x for clause in clauses if len(clause) == 2 and -literal in clause for x in clause}
    for clause in clauses:
        inputs = [-other for other in clause if other != literal]
        if literal in clause and 0 < len(inputs) <= MAX_NAMES and implied.issuperset(inputs):
            return inputs
    return None

"""The closing of a conflict: what it takes to make the formula satisfiable, and how to go on."""

from collections.abc import Collection, Iterator, Sequence

from qxcnf.answers.explanation import Amount, Context
from qxcnf.formula.formula import Formula
from qxcnf.formula.kinds import Kind
from qxcnf.formula.labels import Labels
from qxcnf.formula.patterns import folded
from qxcnf.report.amounts import amounts_in_words
from qxcnf.report.members import ROOM, in_sentence, member_name
from qxcnf.report.status import option
from qxcnf.report.terminal import Block
from qxcnf.support.messages import listed, printable


def known_solution(formula: Formula) -> str:
    """How to ask which constraints a known solution breaks."""
    return option(formula, "--assume-file FILE --all", "explain_all(assume=VALUES)")


def remedy(
    formula: Formula,
    members: Collection[int],
    context: Context,
    is_brief: bool,
    amounts: Sequence[Amount] = (),
) -> str:
    """What to drop, in one paragraph. A kind with an amount need not be dropped."""
    changed = {amount.kind for amount in amounts if amount.status != "at-least"}
    sentences = [_of_members(formula, members, context, is_brief)]
    sentences += _of_kinds(formula, members, context, changed)
    return " ".join(filter(None, sentences))


def amount_sentences(
    formula: Formula, members: Collection[int], amounts: Sequence[Amount]
) -> list[str]:
    labels = Labels(formula)
    unnamed = (member for member in members if amounts and not formula.is_named(member))
    return amounts_in_words(amounts, {member_name(formula, member, labels) for member in unnamed})


def further_options(formula: Formula, context: Context) -> list[str]:
    """The options of `explain` that tell more about this conflict."""
    options = (
        [option(formula, "--all", "explain_all()")] if context.rest_satisfiable is False else []
    )
    suspects = sum(bool(kind.is_enough) for kind in context.kinds)
    if suspects > 1 and not context.enough and not formula.content.assumed:
        options.append(f"{known_solution(formula)} with a known solution")
    return options


def options_line(options: list[str]) -> list[Block]:
    return [Block(f"For more: {'; '.join(options)}.")] if options else []


def _of_kinds(
    formula: Formula, members: Collection[int], context: Context, changed: set[str]
) -> Iterator[str]:
    """The smallest kinds come first: the less it takes to drop, the likelier it is the slip."""
    outcomes = dict(context.kinds)
    enough = []
    not_enough = []
    for kind, own in sorted(formula.kinds.merged(members), key=lambda s: len(s.kind.members)):
        goes_without_saying = set(context.enough).issuperset(own) or kind.name in changed
        if goes_without_saying or len(kind.members) == formula.size:
            continue
        if outcomes.get(kind):
            enough.append(_whole_kind(kind))
        elif outcomes.get(kind) is False and len(kind.members) > 1:
            not_enough.append(_whole_kind(kind))
    if enough:
        yield f"It is enough to drop {listed(enough, 'or')}."
    if not_enough:
        yield f"It is not enough to drop {listed(not_enough, 'or')}."


def _whole_kind(kind: Kind) -> str:
    name = f'"{printable(kind.name)}"'
    size = len(kind.members)
    return {1: name, 2: f"both {name}"}.get(size, f"all {size} {name}")


def _of_members(
    formula: Formula, members: Collection[int], context: Context, is_brief: bool
) -> str:
    """That there are other conflicts, or which single members are in all. Else it says nothing."""
    noun = formula.noun
    these = f"this {noun}" if len(members) == 1 else f"these {noun}s"
    if context.rest_satisfiable is False:
        return f"The rest is still unsatisfiable without {these}."
    if len(context.enough) == len(members):
        which = these if len(members) == 1 else f"any one of {these}"
        return f"There is no other conflict, so removing {which} is enough."
    labels = Labels(formula)
    names = [in_sentence(formula, member, labels) for member in context.enough]
    if not names or (is_brief and folded(names, ROOM) != names):
        return ""
    return f"Removing {'any one of ' if names[1:] else ''}{listed(names, 'and')} is enough."

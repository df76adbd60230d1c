"""The closing of a conflict: what it takes to make the formula satisfiable, and how to go on."""

from collections.abc import Collection, Iterator, Sequence

from qxcnf.answers.amount import Amount
from qxcnf.answers.context import Context
from qxcnf.formula.formula import Formula
from qxcnf.formula.kinds import Kind
from qxcnf.formula.labels import Labels
from qxcnf.formula.patterns import by_kind, folded
from qxcnf.report.amounts import amounts_in_words
from qxcnf.report.blocks import Block
from qxcnf.report.clauses import located
from qxcnf.report.members import ROOM, in_sentence, noun_for
from qxcnf.support.messages import listed, printable

MAX_EXAMPLES = 3


def remedy(
    formula: Formula,
    members: Collection[int],
    context: Context,
    is_brief: bool,
    amounts: Sequence[Amount] = (),
) -> str:
    """What to drop, in one paragraph. A kind with an amount need not be dropped."""
    changed = {amount.kind for amount in amounts if amount.status != "at-least"}
    of_members = _of_members(formula, members, context, is_brief)
    of_kinds = list(_of_kinds(formula, members, context, changed))
    if context.enough or context.rest_satisfiable is False:
        return " ".join([of_members, *of_kinds])
    if amounts or of_kinds:
        return " ".join(of_kinds)
    return of_members


def amount_sentences(
    formula: Formula, members: Collection[int], amounts: Sequence[Amount]
) -> list[str]:
    names = {share.kind.name for share in formula.kinds.merged(members)} if amounts else set()
    return amounts_in_words(amounts, names)


def further_options(formula: Formula, members: Collection[int], context: Context) -> list[str]:
    """The options of `explain` that tell more about this conflict."""
    options = []
    if context.rest_satisfiable is False:
        options.append("--all")
    has_suspects = len(members) > 1 and any(map(formula.is_named, members))
    if has_suspects and not formula.constraints.assumed:
        options.append("--assume-file FILE --all with a known solution")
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
        if outcomes.get(own[0]):
            enough.append(_whole_kind(kind))
        elif outcomes.get(own[0]) is False and len(kind.members) > 1:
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
    noun = noun_for(formula, members)
    these = f"this {noun}" if len(members) == 1 else f"these {noun}s"
    if context.rest_satisfiable is None:
        return f"It is not known whether the rest is satisfiable without {these}."
    if not context.rest_satisfiable:
        return f"The rest is still unsatisfiable without {these}."
    if len(members) == 1:
        return f"Removing {these} is enough: the rest is satisfiable."
    if len(context.enough) == len(members):
        return f"Removing any one of {these} is enough: there is no other conflict."
    if context.enough:
        return _some_are_enough(formula, context, noun, is_brief)
    if context.is_enough_complete:
        return f"Removing all of {these} is enough, and removing just one is not."
    return f"Removing all of {these} is enough."


def _some_are_enough(formula: Formula, context: Context, noun: str, is_brief: bool) -> str:
    labels = Labels(formula)
    names = [in_sentence(formula, member, labels) for member in context.enough]
    others = f"no other {noun} is" if context.is_enough_complete else f"another {noun} may be too"
    outcome = f"is enough; {others}."
    if context.kinds:  # a correct constraint is often all that a faulty kind collides with
        outcome = "is enough, which does not show that the bug is there."
    if len(names) == 1:
        return f"Removing {names[0]} {outcome}"
    if not is_brief or folded(names, ROOM) == names:
        return f"Removing any one of {listed(names, 'and')} {outcome}"
    places = {located(formula, formula.first_clause(member)) for member in context.enough}
    named = [name for name in names if name not in places] or names
    examples = listed([kind[0] for kind in by_kind(named)[:MAX_EXAMPLES]], "or")
    return f"Removing any one of {len(names)} {noun}s, such as {examples}, {outcome}"

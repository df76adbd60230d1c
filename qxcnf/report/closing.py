"""The closing of a conflict: what it takes to make the formula satisfiable."""

from collections.abc import Collection, Iterator

from qxcnf.answers.results import Context
from qxcnf.model.formula import Formula
from qxcnf.model.kinds import Kind, by_kind, folded, kinds_of
from qxcnf.model.labels import Labels
from qxcnf.report.blocks import Block
from qxcnf.report.clauses import located
from qxcnf.report.members import ROOM, in_sentence, noun_for
from qxcnf.support.messages import listed, printable

MAX_EXAMPLES = 3
_KIND_SENTENCES = {
    True: "It is enough to drop {}.",
    False: "It is not enough to drop {}.",
    None: "It is not known whether it is enough to drop {}.",
}


def closing(
    formula: Formula, members: Collection[int], context: Context, command: str, is_brief: bool
) -> list[Block]:
    """`command` is what to put before an option of `explain`: nothing, within its own text."""
    texts = [" ".join(_of_kinds(formula, context))]
    texts.append(_of_members(formula, members, context, command, is_brief))
    suspects = sum(each.is_enough is not False for each in context.kinds) or len(members)
    if suspects > 1 and not formula.constraints.assumed and any(map(formula.is_named, members)):
        texts.append(
            f"A known solution would settle what is wrong: {command}--assume-file FILE --all."
        )
    return [Block(text) for text in texts if text]


def _of_kinds(formula: Formula, context: Context) -> Iterator[str]:
    """The smallest kinds come first: the less it takes to drop, the likelier it is the slip."""
    kinds = kinds_of(formula)
    by_size = sorted(context.kinds, key=lambda each: len(kinds[each.member].members))
    for outcome, sentence in _KIND_SENTENCES.items():
        own = [kinds[each.member] for each in by_size if each.is_enough is outcome]
        if own:
            yield sentence.format(listed(list(map(_whole_kind, own)), "or"))


def _whole_kind(kind: Kind) -> str:
    name = f'"{printable(kind.name)}"'
    size = len(kind.members)
    return {1: name, 2: f"both {name}"}.get(size, f"all {size} {name}")


def _of_members(
    formula: Formula, members: Collection[int], context: Context, command: str, is_brief: bool
) -> str:
    noun = noun_for(formula, members)
    these = f"this {noun}" if len(members) == 1 else f"these {noun}s"
    if context.rest_satisfiable is None:
        return f"It is not known whether the rest is satisfiable without {these}."
    if not context.rest_satisfiable:
        alone = "" if len(members) == 1 else ", so removing one is not enough"
        more = f"{command}--all gives more conflicts"
        return f"The rest is still unsatisfiable without {these}{alone}: {more}."
    if len(members) == 1:
        return f"Removing {these} is enough: the rest is satisfiable."
    if len(context.enough) == len(members):
        return f"Removing any one of {these} is enough: there is no other conflict."
    if context.enough:
        return _some_are_enough(formula, context, noun, is_brief)
    if context.is_enough_complete:
        return (
            f"Removing just one of {these} is not enough, since other conflicts overlap this one. "
            "The rest is satisfiable without all of them."
        )
    return (
        f"The rest is satisfiable without {these}. It is not known whether removing one is enough."
    )


def _some_are_enough(formula: Formula, context: Context, noun: str, is_brief: bool) -> str:
    labels = Labels(formula)
    names = [in_sentence(formula, member, labels) for member in context.enough]
    others = f"no other {noun} is" if context.is_enough_complete else f"another {noun} may be too"
    outcome = f"is enough to make the formula satisfiable; {others}."
    if context.kinds:
        outcome = "is enough too, which does not show that the bug is there."
    if len(names) == 1:
        return f"Removing {names[0]} {outcome}"
    if not is_brief or folded(names, ROOM) == names:
        return f"Removing any one of {listed(names, 'and')} {outcome}"
    places = {located(formula, formula.first_clause(member)) for member in context.enough}
    named = [name for name in names if name not in places] or names
    examples = listed([kind[0] for kind in by_kind(named)[:MAX_EXAMPLES]], "or")
    which = f"any one of {len(names)} {noun}s, such as {examples},"
    return f"Removing {which} {outcome} --full lists them."

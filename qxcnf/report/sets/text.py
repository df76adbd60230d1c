"""`--format text`: the set explained to a person."""

from collections.abc import Iterator, Sequence

from qxcnf.answers.explanation import Context
from qxcnf.answers.results import Result, members_of
from qxcnf.formula.constraints import Expression
from qxcnf.formula.formula import Formula
from qxcnf.formula.linear import Linear
from qxcnf.report.clauses import Spelling, comment_above, place
from qxcnf.report.closing import further_options, options_line, remedy
from qxcnf.report.explain.rules import Wording
from qxcnf.report.members import groups_block, headings_block
from qxcnf.report.sets.conflicts import conflict_blocks
from qxcnf.report.sharing import shared_helpers
from qxcnf.report.statements import are_statements
from qxcnf.report.status import cost_text, option, remark
from qxcnf.report.terminal import (
    BOLD,
    CYAN,
    DIM,
    Block,
    Style,
    block_text,
    paragraph,
    words_of,
    wrapped,
)
from qxcnf.support.messages import capitalised, counted, printable

MAX_STOPPED_ROWS = 1000


def text(
    formula: Formula, result: Result, context: Context, style: Style, full: bool = False
) -> Iterator[str]:
    opening = headline(formula, result, uses_background=context.background != ())
    yield style.paint(paragraph(opening, style).rstrip(), BOLD) + "\n"
    if result.conflicts is not None and result.status == "minimal":
        yield from (block_text(block, style) for block in conflict_blocks(formula, result, full))
        return
    members = members_of(formula, result)
    has_named = any(map(formula.is_named, members))
    if has_named and (groups := groups_block(formula, members, is_brief=False)):
        yield block_text(groups, style)
    if result.is_mus and (sharing := shared_helpers(formula, members)):
        yield block_text(sharing, style)
    if not members and (headings := headings_block(formula, context.background or (), not full)):
        yield block_text(headings, style)
    listed = formula.positions(member for member in members if full or not formula.is_named(member))
    shown = listed[:MAX_STOPPED_ROWS] if result.status == "stopped" else listed
    background = context.background or ()
    table = _Table(formula, [*shown, *background], style)
    if shown:
        yield table.heading()
    for member, positions in formula.by_member(shown).items():
        label = None if formula.has_choices else formula.label(member)
        if label is not None:
            yield (
                style.paint(f"  group {printable(str(formula.titles.get(member, label)))}", CYAN)
                + "\n"
            )
        for position in positions:
            yield table.row(position, in_group=label is not None)
    if hidden := len(listed) - len(shown):
        yield f"  and {counted(hidden, 'more clause')}, which the other formats list\n"
    if result.kind == "mus" and result.has_set and formula.background:
        yield "\n" + paragraph(_background_sentence(formula, context), style)
    if background:
        yield table.heading()
        yield from map(table.row, background)
    options = [option(formula, "--full", "full=True")] if has_named and not full else []
    if result.kind == "mus" and members:
        if closing := remedy(formula, members, context, is_brief=not full):
            yield block_text(Block(closing), style)
        command = option(formula, "explain ", "")
        options += [command + further for further in further_options(formula, context)[:1]]
    for block in options_line(options):
        yield block_text(block, style)


def headline(formula: Formula, result: Result, uses_background: bool) -> str:
    if sentence := remark(formula, result):
        return f"{capitalised(sentence)}."
    noun = formula.noun
    share = f"{result.size} of the {counted(formula.size, noun)}"
    if result.kind == "redundant":
        if not result.size:
            return f"None of the {counted(formula.size, formula.noun)} is redundant."
        return (
            f"{share} can go without changing the formula's models, and then no other can. "
            f"{option(formula, '--why', 'explain_redundant()')} gives the reason for one."
        )
    if result.kind == "mcs":
        needed = " None of them can stay." if result.size > 1 else ""
        return (
            f"Removing {share} makes the formula satisfiable.{needed}{optimality(formula, result)}"
        )
    given = ", given the background" if formula.background and uses_background else ""
    smallest = optimality(formula, result)
    if result.size == formula.size:
        share = f"The {counted(formula.size, noun)}"
    if are_statements(formula, members_of(formula, result)):
        together = " together" if result.size > 1 else ""
        turn = "A constraint is one turn of a statement's loops."
        return f"{share} cannot hold{together}{given}.{smallest} {turn}"
    if result.size == 1:
        return f"{share} cannot hold{given}.{smallest}"
    return f"{share} cannot hold together{given}. Each is needed for this conflict.{smallest}"


def optimality(formula: Formula, result: Result) -> str:
    what = "conflict" if result.kind == "mus" else "repair"
    if result.cost is not None:
        return f" The cost is {cost_text(result.cost)}, and no {what} is cheaper."
    return f" No {what} has fewer {formula.noun}s." if result.lower_bound is not None else ""


def _background_sentence(formula: Formula, context: Context) -> str:
    noun = "constraint" if formula.non_clauses else "clause"
    size = len(formula.background)
    total = counted(size, f"background {noun}")
    if context.background is None:
        return f"It is not known which of the {total} take part."
    if not context.background:
        return f"No background {noun} takes part."
    taking = len(context.background)
    if taking == size:
        return f"The whole background takes part ({counted(taking, noun)}):"
    return f"{taking} of the {total} {'takes' if taking == 1 else 'take'} part:"


class _Table:
    """Clauses with their index and source line, in columns that fit all of them."""

    def __init__(self, formula: Formula, positions: Sequence[int], style: Style) -> None:
        self._formula = formula
        self._style = style
        self._spelling = Spelling(formula, style)
        self._last_comment = ""
        self._index_width = max(len("clause"), len(str(len(formula.constraints)))) + 2
        self._line_width = max([len("line"), *(len(place(formula, at)) for at in positions)]) + 2

    def heading(self) -> str:
        columns = f"{'clause':>{self._index_width}}{'line':>{self._line_width}}"
        return "\n" + self._style.paint(columns, DIM) + "\n"

    def row(self, position: int, in_group: bool = False) -> str:
        source = place(self._formula, position)
        left = f"{position + 1:>{self._index_width}}{source:>{self._line_width}}"
        gap = "    " if in_group else "  "
        room = max(20, self._style.width - len(left) - len(gap) - 3)
        constraint = self._formula.constraints[position]
        if isinstance(constraint, Linear | Expression):
            words = words_of(Wording(self._formula).statement(constraint, most_names=None))
        else:
            words = self._spelling.clause(constraint)
        lines = wrapped(words, room)
        more = f"\n{' ' * len(left)}{gap}  "
        above = comment_above(self._formula, position)
        comment = wrapped(above.split() if above != self._last_comment else (), room)
        self._last_comment = above
        notes = "".join(f"{more}{self._style.paint(f'# {line}', DIM)}" for line in comment)
        return f"{self._style.paint(left, DIM)}{gap}{more.join(lines)}{notes}\n"

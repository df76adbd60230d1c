"""The members that the assumptions break, each a conflict by itself, as one list."""

from qxcnf.formula.constraints import Clause
from qxcnf.formula.formula import Formula
from qxcnf.formula.labels import Labels, is_hidden_in_reasons
from qxcnf.formula.linear import Linear
from qxcnf.formula.patterns import alike, by_kind
from qxcnf.report.blocks import Block, Row
from qxcnf.report.clauses import comment_above, located
from qxcnf.report.explain.rules import MAX_NAMES, Wording, surplus
from qxcnf.report.members import member_name, noun_for
from qxcnf.support.messages import counted, printable

MAX_CLAUSES = 20  # of one group


def broken_headline(formula: Formula, members: list[int]) -> str:
    total = counted(formula.size, noun_for(formula, members))
    given = (
        ", given the background"
        if len(formula.background) > len(formula.constraints.assumed)
        else ""
    )
    return f"The assumptions break {len(members)} of the {total}{given}."


def broken_blocks(formula: Formula, members: list[int]) -> list[Block]:
    """Groups in one block, and single clauses in a block for each heading."""
    words = Wording(formula)
    labels = Labels(formula)
    true = {formula.clauses[position][0] for position in formula.constraints.assumed}
    rows_under: dict[str, list[Row]] = {}
    for member in sorted(members):
        first = formula.first_clause(member)
        if formula.label(member) is None:
            heading = comment_above(formula, first)
            rows = rows_under.setdefault(heading and f'Under "{heading}":', [])
            rows.append(Row(located(formula, first), _rule(formula.statement(first), words)))
        else:
            name = member_name(formula, member, labels)
            rows_under.setdefault("", []).extend(_group_rows(formula, member, name, true, words))
    return [Block(text, rows) for text, rows in rows_under.items()]


def _group_rows(
    formula: Formula, member: int, name: str, true: set[int], words: Wording
) -> list[Row]:
    """A group with its false clauses. If it fails through helpers, with the values that it sees."""
    positions = formula.as_written(formula.positions([member]))
    place = located(formula, positions[0])
    if expression := formula.provenance.expressions.get(positions[0]):
        return [Row(place, f'"{name}": {printable(expression)}'.split())]
    variables = {
        abs(x) for position in formula.positions([member]) for x in formula.clauses[position]
    }
    own = {variable for variable in variables if not is_hidden_in_reasons(formula, variable)}
    falsified = [
        position for position in positions if _is_false(formula.statement(position), true, own)
    ]
    if not falsified:
        seen = sorted(own & true) or sorted((x for x in true if -x in own), key=abs)
        values = f": {words.facts(seen, hidden=surplus(seen))}" if seen else ""
        return [Row(place, f'"{name}"{values}'.split())]
    if len(positions) == 1:
        return [Row(place, [f'"{name}":', *_rule(formula.statement(positions[0]), words)])]
    rows = [Row(place, f'"{name}", in {counted(len(falsified), "clause")}:'.split())]
    for position in falsified[:MAX_CLAUSES]:
        rows.append(
            Row(f"  {located(formula, position)}", _rule(formula.statement(position), words))
        )
    if len(falsified) > MAX_CLAUSES:
        rows.append(Row("", [f"and {len(falsified) - MAX_CLAUSES} more"]))
    return rows


def _is_false(statement: Clause | Linear, true: set[int], own: set[int]) -> bool:
    """Whether these literals of the user's own variables are enough to break it."""
    if not isinstance(statement, Linear):
        return all(-literal in true and abs(literal) in own for literal in statement)
    return any(
        sum(weight for literal, weight in zip(literals, weights, strict=True) if literal in true)
        > limit
        for literals, weights, limit in statement.normalised()
    )


def _rule(clause: Clause | Linear, words: Wording) -> list[str]:
    """A clause in words. Many alternatives of one kind are folded, so that it takes one line."""
    if isinstance(clause, Linear):
        return words.linear(clause).split()
    names = [words.name(literal) for literal in clause if literal > 0]
    if len(names) == len(clause) > MAX_NAMES and len(by_kind(names)) == 1:
        return f"one of {len(names)} {alike(names)} must be {words.on}".split()
    return words.rule(clause).split()

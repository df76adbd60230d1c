"""Further conflicts of a kind that has been shown, as a count and a short list."""

from qxcnf.formula.formula import Formula
from qxcnf.formula.labels import Labels
from qxcnf.formula.patterns import folded
from qxcnf.report.blocks import Block, Row, with_commas
from qxcnf.report.clauses import option
from qxcnf.report.members import ROOM, member_name
from qxcnf.support.messages import counted, listed, printable

MAX_LISTED = 3


def repeats_block(formula: Formula, kinds: tuple[str, ...], conflicts: list[list[int]]) -> Block:
    labels = Labels(formula)
    rows = []
    for members in conflicts[:MAX_LISTED]:
        names = [member_name(formula, member, labels) for member in members]
        rows.append(Row("-", with_commas(folded(names, ROOM))))
    if len(conflicts) > MAX_LISTED:
        full = option(formula, "--full", "full=True")
        rows.append(Row("", [f"and {len(conflicts) - MAX_LISTED} more, which {full} shows"]))
    among = listed([f'"{printable(kind)}"' for kind in kinds], "and")
    total = counted(len(conflicts), "more conflict")
    return Block(f"The same kinds, {among}, are in {total}, {len(conflicts) + 1} in all:", rows)

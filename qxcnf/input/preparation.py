"""The one way from a formula as it was read to the formula that is searched."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from qxcnf.formula import Formula
from qxcnf.input.background import assume, move_to_background, options_set_by
from qxcnf.input.dimacs.parser import parse
from qxcnf.input.source import InputFile


class Additions(NamedTuple):
    """What the options add to a formula, in the order in which it is applied."""

    background: Sequence[int | str] = ()
    background_files: Sequence[InputFile] = ()
    names: InputFile | None = None
    assumptions: Sequence[int | str] = ()
    choices: Sequence[int | str | InputFile] = ()


def prepare(
    formula: Formula, additions: Additions, strict: bool, skip_unknown_choices: bool = False
) -> Formula:
    """The formula with its additions. The readers are imported on demand, for a quick start."""
    formula = move_to_background(formula, additions.background)
    for file in additions.background_files:
        other = parse(file.blocks(), file.name, None, strict)
        formula = formula.with_background(other, file.name)
    if additions.names is not None:
        from qxcnf.input.names.maps import with_names

        formula = with_names(formula, additions.names, strict)
    if additions.assumptions:
        formula = replace(
            formula, set_options=frozenset(options_set_by(additions.assumptions, formula))
        )
    if not additions.choices:
        return assume(formula, additions.assumptions, strict)

    from qxcnf.input.choices.members import choices_in, with_choices

    # What a setting means depends on which other options are set, so all are known first.
    chosen = choices_in(formula, additions.choices, skip_unknown_choices)
    formula = assume(replace(formula, set_options=chosen.options), additions.assumptions, strict)
    return with_choices(formula.with_warnings(chosen.doubts, strict), chosen.choices)

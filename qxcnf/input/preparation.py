"""The one way from a formula as it was read to the formula that is searched."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from fnmatch import translate
from typing import TYPE_CHECKING, NamedTuple

from qxcnf.errors import Doubt, InputError, Keyword
from qxcnf.formula.constraints import Label
from qxcnf.formula.formula import Formula
from qxcnf.input.dimacs.parser import parse
from qxcnf.input.source import InputFile
from qxcnf.support.messages import counted, quoted

if TYPE_CHECKING:
    from qxcnf.input.background import Selector


class Additions(NamedTuple):
    """What the options add to a formula, in the order in which it is applied."""

    sections: bool = False
    background: Sequence["Selector"] = ()
    background_files: Sequence[InputFile] = ()
    names: InputFile | None = None
    helpers: Sequence[str] = ()
    assumptions: Sequence[int | str] = ()
    assumption_files: Sequence[InputFile] = ()
    choices: Sequence[int | str | InputFile] = ()


def prepare(
    formula: Formula, additions: Additions, strict: bool, skip_unknown_choices: bool = False
) -> Formula:
    """The formula with its additions. The readers are imported on demand, for a quick start."""
    if additions.sections:
        formula = _grouped_by_section(formula, strict)
    if additions.background:
        from qxcnf.input.background import move_to_background

        formula = move_to_background(formula, additions.background)
    for file in additions.background_files:
        formula = _with_background_file(formula, file, additions.names, strict)
    if additions.names is not None:
        from qxcnf.input.names.maps import with_names

        formula = with_names(formula, additions.names, strict)
    if additions.helpers:
        formula = with_helpers(formula, additions.helpers, strict)
    if additions.assumptions or additions.assumption_files or additions.choices:
        formula = _with_literals(formula, additions, strict, skip_unknown_choices)
    return formula


def _with_background_file(
    formula: Formula, file: InputFile, name_map: InputFile | None, strict: bool
) -> Formula:
    from qxcnf.input.matching import matched
    from qxcnf.input.names.maps import with_names

    named = formula
    if name_map is not None:  # the file may use the map's names, or those that the map replaces
        named = with_names(formula, name_map, strict=False)
        named = named.with_naming(
            second_names=[*named.naming.second_names, *formula.naming.names.items()]
        )
    other = parse(file.blocks(), file.name, None, strict)
    if other.content.frame:
        raise InputError(file.name, None, "a model of CP-SAT's cannot be a background file")
    other = matched(other, named, strict)
    return formula.with_background(other, file.name)


def _grouped_by_section(formula: Formula, strict: bool) -> Formula:
    """The formula with a group for each heading. Clauses that have a group keep it."""
    if not (formula.provenance.sections or formula.groups):
        problem = "no comment heads any clause, so there are no sections"
        return formula.with_warnings(
            [Doubt(formula.provenance.file or "sections", None, problem)], strict
        )
    if formula.provenance.doubtful_names:
        line, text = formula.provenance.doubtful_names[0]
        problem = f"{quoted(text)} is read as a variable's name, so it starts no section"
        if more := len(formula.provenance.doubtful_names) - 1:
            problem += f" (nor do {counted(more, 'more such comment')})"
        formula = formula.with_warnings([Doubt(formula.provenance.file, line, problem)], strict)
    groups: dict[int, Label] = {}
    for start, stop, heading in formula.provenance.sections:
        groups.update(dict.fromkeys(range(start, stop), heading))
    return formula.with_content(groups={**groups, **formula.groups})


def _with_literals(
    formula: Formula, additions: Additions, strict: bool, skip_unknown: bool
) -> Formula:
    """The formula with its assumptions, and then its choices."""
    from qxcnf.input.background import assume, options_set_by
    from qxcnf.input.choices.members import choices_in, with_assumed, with_choices

    # What a setting means depends on which other options are set, so all of those come first.
    options = options_set_by(additions.assumptions, formula)
    if additions.assumption_files:
        options |= choices_in(formula, additions.assumption_files, skip_unknown).options
    formula = formula.with_naming(set_options=frozenset(options))
    chosen = choices_in(formula, additions.choices, skip_unknown)
    first = len(formula.constraints)
    formula = assume(formula.with_naming(set_options=chosen.options), additions.assumptions, strict)
    if additions.assumption_files:
        assumed = choices_in(formula, additions.assumption_files, skip_unknown)
        formula = with_assumed(formula.with_warnings(assumed.doubts, strict), assumed.choices)
    formula = formula.with_content(assumed=range(first, len(formula.constraints)))
    if not additions.choices:
        return formula
    return with_choices(formula.with_warnings(chosen.doubts, strict), chosen.choices)


def with_helpers(formula: Formula, patterns: Sequence[str], strict: bool) -> Formula:
    """The formula in which each variable whose whole name fits a pattern is a helper."""
    helpers = set(formula.naming.declared_helpers)
    doubts = []
    for pattern in patterns:
        fitting = {
            variable
            for fits in _readings(pattern)
            for variable, name in formula.naming.names.items()
            if fits(name)
        }
        helpers.update(fitting)
        if not fitting:
            doubts.append(Doubt(Keyword("helpers"), None, f"no whole name fits {quoted(pattern)}"))
    return formula.with_warnings(doubts, strict).with_naming(declared_helpers=frozenset(helpers))


def _readings(pattern: str) -> list[Callable[[str], object]]:
    """The pattern as a name, as a shell pattern, and as a regular expression if it is one."""
    readings: list[Callable[[str], object]] = [pattern.__eq__, re.compile(translate(pattern)).match]
    with suppress(re.error, OverflowError, RecursionError):
        readings.append(re.compile(pattern).fullmatch)
    return readings

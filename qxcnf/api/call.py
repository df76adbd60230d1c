"""What every question does with the keywords that they all take."""

import os
import re
import sys
from collections.abc import Iterable, Sequence
from typing import Any

from qxcnf.api.formulas import Path, as_formula, input_file
from qxcnf.api.printers import Printer
from qxcnf.api.warning import warn
from qxcnf.errors import UsageError
from qxcnf.formula.expression import is_from_cpmpy, is_negated
from qxcnf.formula.formula import Formula
from qxcnf.input.claims import with_targets
from qxcnf.input.cpmpy.atoms import Atoms
from qxcnf.input.cpmpy.reading import expression_of
from qxcnf.input.expressions import is_expression, is_from_pysat, literal_name
from qxcnf.input.names.objects import readable
from qxcnf.input.objects import label_for
from qxcnf.input.preparation import Additions, prepare
from qxcnf.input.source import InputFile
from qxcnf.options import ALL_MODES, Options, checked
from qxcnf.process.watch import Watch
from qxcnf.questions.solver_choice import for_solver

Paths = Path | list[Path] | tuple[Path, ...]
Selection = Iterable[Any] | int | str  # labels, names or numbers


class Call:
    """One call of a question's function, made from its arguments by name: `Call(locals())`."""

    def __init__(self, arguments: dict[str, Any], needs_clauses: str = "") -> None:
        """`needs_clauses` names the question, if only a SAT solver answers it."""
        self._timeout = arguments["timeout"]
        self._full = arguments.get("full", False)
        self.watch = Watch(self._timeout, on_warning=warn)
        if arguments["verbose"]:
            self.watch.on_log = lambda line: print(f"qxcnf: {line}", file=sys.stderr)
        options = Options(
            **{name: arguments[name] for name in Options._fields if name in arguments}
        )
        self.options = options._replace(
            split=str(options.split), wants_solution=bool(arguments.get("solution"))
        )
        solver = checked(self.options, ALL_MODES).solver
        self.formula = for_solver(
            as_formula(arguments["formula"]), solver, self.watch, needs_clauses
        )
        literals = {name: _listed(arguments[name]) for name in ("assume", "choose")}
        chosen = [literal_text(item, "choose") for item in literals["choose"]]
        self.additions = Additions(
            sections=arguments["sections"],
            background=_labels(arguments["background"], self.formula),
            helpers=list(map(str, _listed(arguments["helpers"]))),
            assumptions=[literal_text(item, "assume") for item in literals["assume"]],
            assumption_files=_files(arguments["assume_file"]),
            choices=[*chosen, *_files(arguments["choices"])],
        )
        if self.formula.constraints.atoms:
            asked = [] if arguments.get("why") is None else [arguments["why"]]
            self._name_atoms([*literals["assume"], *literals["choose"], *asked])
        self.adopt(prepare(self.formula, self.additions, strict=False))
        including = arguments.get("including")
        if including is not None and not isinstance(including, str):
            including = str(label_for(including))
        relax = _labels(arguments.get("relax", ()), self.formula)
        self.options = with_targets(self.options, self.formula, including, relax)

    def _name_atoms(self, items: list[Any]) -> None:
        """Give the skeleton a named variable for each expression or value that is asked about."""
        atoms = Atoms(self.formula)
        named = {literal_text(item, "assume"): item for item in items if is_from_cpmpy(item)}
        for name, item in named.items():
            if name.startswith("-"):
                name, item = name[1:], ~item
            atoms.literal_for(expression_of(item, ""), name)
        self.formula = atoms.formula()
        atoms = Atoms(self.formula)
        files = [*self.additions.assumption_files, *self.additions.choices]
        lines = (text for f in files if isinstance(f, InputFile) for _, text in f.short_lines())
        atoms.name_values([*(item for item in items if isinstance(item, str)), *lines])
        self.formula = atoms.formula()

    def printer(self, formula: Formula | None = None) -> Printer:
        """For results that cite this formula, by default the call's own."""
        return Printer(formula or self.formula, self.options, self._timeout, self._full)

    def adopt(self, formula: Formula) -> None:
        """Go on with this formula. What the keywords gave cause to warn of is a UserWarning."""
        for doubt in formula.provenance.doubts[len(self.formula.provenance.doubts) :]:
            warn(str(doubt.error("warning: ")))
        self.formula = formula


def literal_text(item: object, keyword: str) -> str:
    """A number or a name, which may be given as the object that `build_formula` named it after."""
    if is_expression(item) and (name := literal_name(item)):
        return name
    if is_from_cpmpy(item):  # with a SAT solver: only a Boolean, or an integer with a value
        if is_negated(item):
            return f"-{str(item)[1:]}"
        text = str(item)
        is_value = re.fullmatch(r"[^ ()]+ == -?[0-9]+", text)
        if is_value:
            return text.replace(" == ", "=")
        return f"({text})" if text.startswith("-") else text  # a leading - would negate it
    if isinstance(item, list | set) or is_from_pysat(item):
        raise UsageError(f"{keyword} takes literals, by number or by name, and {item!r} is none")
    return item if isinstance(item, str) else readable(item, "_")


def _labels(selection: Selection, formula: Formula) -> list[int | str]:
    labels: list[int | str] = []
    for item in _listed(selection):
        label = item if isinstance(item, int | str) else label_for(item)
        may_be_clauses = isinstance(item, list | tuple | set) or hasattr(item, "clauses")
        if may_be_clauses and label not in formula.groups.values():
            raise UsageError(
                f"background takes labels and clause indices here, and {item!r} is neither; "
                "for clauses, use build_formula(..., background=clauses)"
            )
        labels.append(label)
    return labels


def _files(paths: Paths | None) -> list[InputFile]:
    if paths is None:
        return []
    several: Sequence[Path] = paths if isinstance(paths, list | tuple) else [paths]
    if not all(
        isinstance(path, str | bytes | os.PathLike) or hasattr(path, "read") for path in several
    ):
        raise UsageError("choices and assume_file take paths; choose and assume take literals")
    return list(map(input_file, several))


def _listed(selection: Selection) -> list[Any]:
    if isinstance(selection, Iterable) and not (
        isinstance(selection, str) or is_expression(selection)
    ):
        return list(selection)
    return [selection]

"""What every question does with the keywords that they all take."""

import os
import sys
from collections.abc import Iterable, Sequence
from typing import Any

from qxcnf.api.formulas import Path, as_formula, input_file
from qxcnf.api.printers import Printer
from qxcnf.api.warning import warn
from qxcnf.errors import UsageError
from qxcnf.formula.expression import is_from_cpmpy
from qxcnf.formula.formula import Formula
from qxcnf.input.expressions import is_expression, is_from_pysat, literal_name
from qxcnf.input.names.objects import readable
from qxcnf.input.objects import label_for
from qxcnf.input.preparation import Additions, prepare
from qxcnf.input.source import InputFile
from qxcnf.options import Options
from qxcnf.process.watch import Watch

Paths = Path | list[Path] | tuple[Path, ...]
Selection = Iterable[Any] | int | str  # labels, names or numbers


class Call:
    """One call of a question's function, made from its arguments by name: `Call(locals())`."""

    def __init__(self, arguments: dict[str, Any]) -> None:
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
        self.formula = as_formula(arguments["formula"])
        chosen = [literal_text(item, "choose") for item in _listed(arguments["choose"])]
        self.additions = Additions(
            sections=arguments["sections"],
            background=_labels(arguments["background"], self.formula),
            helpers=list(map(str, _listed(arguments["helpers"]))),
            assumptions=[literal_text(item, "assume") for item in _listed(arguments["assume"])],
            assumption_files=_files(arguments["assume_file"]),
            choices=[*chosen, *_files(arguments["choices"])],
        )
        self.adopt(prepare(self.formula, self.additions, strict=False))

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
    if is_from_cpmpy(item):  # a Boolean, its negation, or an integer with a value
        name = str(item).replace(" == ", "=")
        return f"-{name[1:]}" if name.startswith("~") else name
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

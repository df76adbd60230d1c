"""What every question does with the keywords that they all take."""

import os
import sys
from collections.abc import Iterable, Sequence
from typing import Any

from qxcnf.answers.explanation import Claim
from qxcnf.api.formulas import Path, as_formula, input_file, warn
from qxcnf.api.printer import Printer
from qxcnf.errors import UsageError
from qxcnf.formula.formula import Formula
from qxcnf.input.background import Found
from qxcnf.input.claims import with_claim, with_targets
from qxcnf.input.preparation import Additions, prepare
from qxcnf.input.source import InputFile
from qxcnf.input.wishes import Wishes, as_list, selector, selectors
from qxcnf.options import ALL_MODES, Options, checked
from qxcnf.process.watch import Watch
from qxcnf.questions.solver_choice import for_solver, solver_for

Paths = Path | list[Path] | tuple[Path, ...]
Selection = Iterable[Any] | int | str  # labels, names, numbers or the objects themselves


class Invocation:
    """One call of a question's function, from its arguments by name: `Invocation(locals())`."""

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
        options = options._replace(
            split=str(options.split), wants_solution=bool(arguments.get("solution"))
        )
        checked(options, ALL_MODES)
        given = as_formula(arguments["formula"])
        formula, self.claim = self._prepared(given, arguments)
        for doubt in formula.provenance.doubts[len(given.provenance.doubts) :]:
            warn(str(doubt.error("warning: ")))
        options = options._replace(solver=solver_for(formula, options.solver, needs_clauses))
        self.formula = for_solver(formula, options.solver, self.watch, needs_clauses, given)
        including = arguments.get("including")
        self.options = with_targets(
            options,
            self.formula,
            None if including is None else self.member_selector(including, "including"),
            selectors(self.formula, arguments.get("relax", ()), "relax"),
        )

    def _prepared(self, given: Formula, arguments: dict[str, Any]) -> tuple[Formula, Claim | None]:
        """The formula with its additions, and the claim of `why`."""
        wishes = Wishes(given)
        choice_files = _files(arguments["choices"])
        self.additions = Additions(
            sections=arguments["sections"],
            background=selectors(given, arguments["background"], "background"),
            helpers=list(map(str, as_list(arguments["helpers"]))),
            assumptions=wishes.labels(arguments["assume"], "assume"),
            assumption_files=_files(arguments["assume_file"]),
            choices=[*wishes.labels(arguments["choose"], "choose"), *choice_files],
        )
        why = None if arguments.get("why") is None else wishes.label(arguments["why"], "why")
        wishes.take_values(self.additions)
        formula = prepare(wishes.with_spare_variables(), self.additions, strict=False)
        claim = None
        if why is not None:
            formula, claim = with_claim(formula, why, strict=False)
            if expression := wishes.meaning_of(claim.clauses[0][0]):
                claim = Claim((), expression.text(), constraint=expression)
        return wishes.without_spare_variables(formula).with_provenance(is_for_python=True), claim

    def member_selector(self, item: Any, keyword: str) -> str | Found:
        found = selector(self.formula, item, keyword)
        return found if isinstance(found, Found) else str(found)

    def printer(self, formula: Formula | None = None) -> Printer:
        """For results that cite this formula, by default the call's own."""
        return Printer(formula or self.formula, self.options, self._timeout, self._full)


def _files(paths: Paths | None) -> list[InputFile]:
    if paths is None:
        return []
    several: Sequence[Path] = paths if isinstance(paths, list | tuple) else [paths]
    if not all(
        isinstance(path, str | bytes | os.PathLike) or hasattr(path, "read") for path in several
    ):
        raise UsageError("choices and assume_file take paths; choose and assume take literals")
    return list(map(input_file, several))

"""The variables of a skeleton that stand for CPMpy's expressions."""

import re
from collections.abc import Iterable

from qxcnf.errors import UsageError
from qxcnf.formula.expression import Expression, Variable, is_negated, is_variable
from qxcnf.formula.formula import Formula
from qxcnf.support.messages import quoted

_VALUE = re.compile(r'-?"?(.+)=(-?[0-9]{1,40})"?')


class Atoms:
    """Adds atoms to a skeleton. A Boolean of CPMpy's is an atom too, under its own name."""

    def __init__(self, formula: Formula) -> None:
        self._formula = formula
        self._atoms = dict(formula.constraints.atoms)
        self._names = dict(formula.names)
        self._booleans = {self._names[number]: number for number in formula.naming.booleans}
        self._helpers = set(formula.naming.declared_helpers)
        self._last = formula.variables
        self._declared = {v.name: v for atom in self._atoms.values() for v in atom.variables}

    def literal_for(self, expression: Expression, name: str = "") -> int:
        """A literal that is true exactly if the expression holds. Without a name it is a helper."""
        for variable in expression.variables:
            self._declare(variable)
        for each in expression.objects:
            if each.is_bool() and each.name not in self._booleans:
                self._booleans[each.name] = self._add(Expression(each, each.name), each.name)
        tree = expression.tree
        if name and is_variable(tree):
            return -self._booleans[(~tree).name] if is_negated(tree) else self._booleans[tree.name]
        return self._add(expression, name)

    def name_values(self, texts: Iterable[str]) -> None:
        """Make an atom for each text such as `start=6` or `-start=6` that sets an integer."""
        integers = {v.name: v for a in self._atoms.values() for v in a.objects if not v.is_bool()}
        taken = set(self._names.values())
        for found in filter(None, map(_VALUE.fullmatch, texts)):
            name = f"{found[1]}={found[2]}"
            if found[1] in integers and name not in taken:
                taken.add(name)
                tree = integers[found[1]] == int(found[2])
                self._add(Expression(tree, str(tree)), name)

    def _declare(self, variable: Variable) -> None:
        if self._declared.setdefault(variable.name, variable) != variable:
            raise UsageError(f"two of CPMpy's variables are named {quoted(variable.name)}")

    def _add(self, expression: Expression, name: str) -> int:
        self._last += 1
        self._atoms[self._last] = expression
        if name:
            self._names[self._last] = name
        else:
            self._helpers.add(self._last)
        return self._last

    def formula(self) -> Formula:
        old = self._formula
        constraints = old.constraints.with_helpers_from(self._last + 1)
        formula = Formula(constraints, old.naming, old.provenance).with_constraints(
            atoms=self._atoms,
            highest_variable=max(constraints.highest_variable, self._last),
            is_skeleton=True,
        )
        return formula.with_naming(
            names=self._names,
            booleans=frozenset(self._booleans.values()),
            integers=tuple(v.name for v in self._declared.values() if not v.is_boolean),
            declared_helpers=frozenset(self._helpers),
        )

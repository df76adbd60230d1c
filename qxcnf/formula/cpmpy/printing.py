"""CPMpy's expressions as their author would write them in Python."""

from enum import IntEnum
from typing import Any

from qxcnf.formula.cpmpy.trees import (
    class_of,
    is_comparison,
    is_negated,
    is_number,
    is_variable,
    operator_of,
    weighted_parts,
)
from qxcnf.formula.folding import MAX_CHARACTERS, MAX_ITEMS, Term, list_items, shortened, sum_text


class _Binding(IntEnum):
    """How tightly a text holds together, as in Python."""

    COMPARISON = 0
    LOGIC = 1
    SUM = 2
    PRODUCT = 3
    NEGATION = 4
    ATOM = 5


_CONNECTIVES = {"or": ("|", "any"), "and": ("&", "all")}
_PRODUCTS = {"Multiplication": "*", "Division": " // ", "Modulo": " % "}
_FUNCTIONS = {"Minimum": "min", "Maximum": "max", "Abs": "abs"}


def text_of(tree: Any, is_brief: bool = True) -> str:
    return _Printer(is_brief).statement(tree)


def _is_list(node: Any) -> bool:
    return isinstance(node, list | tuple) or getattr(node, "ndim", 0) > 0


class _Printer:
    def __init__(self, is_brief: bool) -> None:
        self._is_brief = is_brief

    def statement(self, node: Any) -> str:
        """Its two sides are shortened apart, so that the operator and the bound always show."""
        if is_comparison(node):
            left, right = (self._short(self._within(side, _Binding.SUM)) for side in node.args)
            return f"{left} {node.name} {right}"
        if operator_of(node) == "->":
            condition = self._short(self._within(node.args[0], _Binding.ATOM))
            return f"{condition}.implies({self.statement(node.args[1])})"
        text = self._text(node)[0]
        return shortened(text, 2 * MAX_CHARACTERS) if self._is_brief else text

    def _short(self, text: str) -> str:
        return shortened(text) if self._is_brief else text

    def _within(self, node: Any, least: _Binding) -> str:
        text, binding = self._text(node)
        return text if binding >= least else f"({text})"

    def _text(self, node: Any) -> tuple[str, _Binding]:
        if _is_list(node):
            return self._list(node), _Binding.ATOM
        if is_negated(node):
            return f"~{(~node).name}", _Binding.NEGATION
        if is_variable(node):
            return node.name, _Binding.ATOM
        if class_of(node) == "BoolVal":
            return str(bool(node.args[0])), _Binding.ATOM
        if not hasattr(node, "args"):
            text = repr(node.item() if hasattr(node, "item") else node)
            return text, _Binding.NEGATION if text.startswith("-") else _Binding.ATOM
        if is_comparison(node):
            return self.statement(node), _Binding.COMPARISON
        if weighted_parts(node) is not None:
            terms = self._terms(node)
            binding = _Binding.SUM if len(terms) > 1 else _Binding.PRODUCT
            return sum_text(terms, self._is_brief), binding
        return self._logic(node) if operator_of(node) else self._function(node)

    def _terms(self, node: Any) -> list[Term]:
        terms = []
        for factor, part in weighted_parts(node) or ():
            inner = weighted_parts(part)
            if is_number(part):
                terms.append(Term(factor * int(part), ""))
            elif inner is not None and (factor == 1 or len(inner) == 1):
                terms += (Term(factor * each, text) for each, text in self._terms(part))
            else:
                is_plain = abs(factor) == 1 or class_of(part) == "Multiplication"
                least = _Binding.PRODUCT if is_plain else _Binding.NEGATION
                terms.append(Term(factor, self._within(part, least)))
        return terms

    def _logic(self, node: Any) -> tuple[str, _Binding]:
        operator = operator_of(node)
        if operator == "->":
            return self.statement(node), _Binding.ATOM
        if operator == "not":
            return f"~{self._within(node.args[0], _Binding.ATOM)}", _Binding.NEGATION
        symbol, function = _CONNECTIVES[operator]
        if self._is_brief and len(node.args) > MAX_ITEMS:
            return f"{function}({self._items(node.args)})", _Binding.ATOM
        parts = (self._within(part, _Binding.SUM) for part in node.args)
        return f" {symbol} ".join(parts), _Binding.LOGIC

    def _function(self, node: Any) -> tuple[str, _Binding]:
        name = class_of(node)
        if name in _PRODUCTS:
            left = self._within(node.args[0], _Binding.PRODUCT)
            right = self._within(node.args[1], _Binding.NEGATION)
            return f"{left}{_PRODUCTS[name]}{right}", _Binding.PRODUCT
        if name == "Power":
            base, exponent = (self._within(part, _Binding.ATOM) for part in node.args)
            return f"{base}**{exponent}", _Binding.NEGATION
        if name in ("Element", "NDElement"):
            indices = ", ".join(self._text(index)[0] for index in node.args[1:])
            return f"{self._list(node.args[0])}[{indices}]", _Binding.ATOM
        arguments = self._items(node.args)
        if name == "Xor":
            arguments = self._list(node.args)
        elif any(map(_is_list, node.args)):
            arguments = ", ".join(self._text(each)[0] for each in node.args)
        return f"{_FUNCTIONS.get(name, name)}({arguments})", _Binding.ATOM

    def _list(self, node: Any) -> str:
        text = self._items(node)
        is_folded = len(node) > 1 and ", " not in text
        return text if is_folded else f"[{text}]"

    def _items(self, nodes: Any) -> str:
        return ", ".join(list_items([self._text(node)[0] for node in nodes], self._is_brief))

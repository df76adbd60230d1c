"""What a single node of a syntax tree looks like: a literal, a list, a copy, its lines."""

import ast
from collections.abc import Iterator

from .syntax import (
    bound_names,
    names_in,
    negated,
    root_of,
)

COPYING = {"list", "tuple", "sorted", "set", "frozenset"}


def header(node: ast.stmt | ast.expr) -> list[ast.AST]:
    """A statement without the statements inside it."""
    if not isinstance(getattr(node, "body", None), list) and not isinstance(node, ast.Match):
        return [node]
    return [
        part for part in ast.iter_child_nodes(node) if isinstance(part, ast.expr | ast.withitem)
    ]


def lines_of(node: ast.stmt | ast.expr) -> range:
    ends = (getattr(part, "end_lineno", None) or 0 for part in header(node))
    return range(node.lineno, max([node.lineno, *ends]) + 1)


def literal_names(node: ast.AST) -> Iterator[str]:
    """The `a` of `-a`, and the `pair` of `[-x for x in pair]`."""
    for each in ast.walk(node):
        if isinstance(operand := negated(each), ast.Name):
            yield operand.id
        elif isinstance(each, ast.ListComp) and isinstance(negated(each.elt), ast.Name):
            yield from bound_names(each.generators[0].iter)


def has_two_indices(node: ast.expr) -> bool:
    return isinstance(node, ast.Subscript) and isinstance(node.value, ast.Subscript)


def have_own_lines(node: ast.expr, parts: list[ast.expr]) -> bool:
    lines = [part.lineno for part in parts]
    return len(set(lines)) == len(lines) > 1 and lines[0] > node.lineno


def is_a_literal(node: ast.expr) -> bool:
    return bool(negated(node)) or isinstance(node, ast.Constant | ast.Name | ast.Subscript)


def may_hold_literals(node: ast.expr) -> bool:
    is_scalar = isinstance(node, ast.Constant | ast.UnaryOp | ast.JoinedStr | ast.Compare)
    return not is_scalar and not isinstance(node, ast.Starred)


def makes_a_list(node: ast.expr) -> bool:
    if isinstance(node, ast.BinOp):
        return isinstance(node.op, ast.Add) and any(map(makes_a_list, (node.left, node.right)))
    if isinstance(node, ast.IfExp):
        return makes_a_list(node.body) or makes_a_list(node.orelse)
    if isinstance(node, ast.Tuple):  # Python shares one of constants
        return not all(isinstance(each, ast.Constant) for each in node.elts)
    is_copy = isinstance(node, ast.Call) and root_of(node) in COPYING
    return is_copy or isinstance(node, ast.List | ast.ListComp) or bool(copied_name(node))


def copied_name(node: ast.expr) -> str:
    """The `c` of `list(c)`, `c[:]`, `c.copy()` and `[int(x) for x in c]`, or else ""."""
    source: ast.expr | None = None
    if isinstance(node, ast.Call) and root_of(node) in COPYING and len(node.args) == 1:
        source = node.args[0]
    elif isinstance(node, ast.Call) and root_of(node) == "copy":
        source = node.args[0] if node.args else getattr(node.func, "value", None)
    elif isinstance(node, ast.Subscript) and isinstance(node.slice, ast.Slice):
        source = node.value
    elif isinstance(node, ast.ListComp) and root_of(node.elt) in ("int", *names_in(node.elt)[:1]):
        is_kept = isinstance(node.elt, ast.Name) or root_of(node.elt) == "int"
        source = node.generators[0].iter if is_kept else None
    return source.id if isinstance(source, ast.Name) else ""

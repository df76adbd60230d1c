"""What a module's source says about the roles of its names."""

import ast
from collections.abc import Iterator

Function = ast.FunctionDef | ast.AsyncFunctionDef | ast.Lambda
Comprehension = ast.ListComp | ast.SetComp | ast.GeneratorExp | ast.DictComp

ENCODERS = {"atmost", "atleast", "equals", "leq", "geq", "add_atmost"}


def names_in(node: ast.AST) -> list[str]:
    return [each.id for each in ast.walk(node) if isinstance(each, ast.Name)]


def bound_names(target: ast.expr) -> list[str]:
    if isinstance(target, ast.Tuple | ast.List):
        return [name for part in target.elts for name in bound_names(part)]
    if isinstance(target, ast.Starred):
        return bound_names(target.value)
    return [target.id] if isinstance(target, ast.Name) else []


def root_of(node: ast.expr) -> str:
    """The `x` of `x`, `self.x`, `x[i][j]` and `x(i, j)`. It is "" for anything else."""
    while isinstance(node, ast.Subscript):
        node = node.value
    if isinstance(node, ast.Call):
        node = node.func
    if isinstance(node, ast.Attribute):
        return node.attr
    return node.id if isinstance(node, ast.Name) else ""


def negated(node: ast.AST) -> ast.expr | None:
    """The `x` of `-x` and of `-1 * x`."""
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
        return node.operand
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult):
        for factor, other in ((node.left, node.right), (node.right, node.left)):
            if isinstance(negated(factor), ast.Constant):
                return other
    return None


def parameters_of(function: Function) -> list[str]:
    given = function.args
    every = [*given.posonlyargs, *given.args, given.vararg, *given.kwonlyargs]
    return [each.arg for each in every if each and each.arg not in ("self", "cls")]


def assigned_in(function: Function) -> set[str]:
    names = (each for each in ast.walk(function) if isinstance(each, ast.Name))
    return {each.id for each in names if not isinstance(each.ctx, ast.Load)}


def literal_parameters(function: Function) -> set[str]:
    """The parameters that hold literals: the function negates their items, or counts them."""
    sources = {name: {name} for name in parameters_of(function)}  # of each local variable
    for node in ast.walk(function):
        if isinstance(node, ast.For | ast.comprehension):
            own = _parameters_behind(node.iter, sources)
            sources.update(dict.fromkeys(bound_names(node.target), own))
        elif isinstance(node, ast.Assign):
            own = _parameters_behind(node.value, sources)
            sources.update(dict.fromkeys(bound_names(node.targets[0]), own))
    found: set[str] = set()
    for node in ast.walk(function):
        if operand := negated(node):
            found |= _parameters_behind(operand, sources)
        elif isinstance(node, ast.Call) and root_of(node) in ENCODERS:
            for literals in [*node.args, *(each.value for each in node.keywords)][:1]:
                found |= _parameters_behind(literals, sources)
    return found


def _parameters_behind(node: ast.expr, sources: dict[str, set[str]]) -> set[str]:
    """Those of which it is a part. `x[i][j]` and `x[i, j]` look a variable up, and do not count."""
    if isinstance(node, ast.Name):
        return sources.get(node.id, set())
    if isinstance(node, ast.Subscript):
        is_flat = isinstance(node.value, ast.Name) and not isinstance(node.slice, ast.Tuple)
        return _parameters_behind(node.value, sources) if is_flat else set()
    parts: list[ast.expr] = []
    if isinstance(node, ast.Tuple):
        parts = node.elts
    elif isinstance(node, ast.Call) and root_of(node) in _REARRANGING:
        parts = node.args
    return {name for part in parts for name in _parameters_behind(part, sources)}


_REARRANGING = {"combinations", "permutations", "product", "zip", "enumerate", "list", "sorted"}


def assumption_names(module: ast.Module) -> set[str]:
    """The names that are passed to a solve as its assumptions, or that say so themselves."""
    names = {name for name in names_in(module) if "assum" in name.lower()}
    for node in ast.walk(module):
        if isinstance(node, ast.Call) and root_of(node) in ("solve", "solve_limited"):
            given = [*node.args[:1], *(k.value for k in node.keywords if k.arg == "assumptions")]
            names.update(root_of(each) for each in given if not isinstance(each, ast.Call))
    return names - {""}


class Roles:
    """Which names number variables, as far as the user's modules show that."""

    def __init__(self) -> None:
        self.listed: set[str] = set()  # their values stand in lists, or are passed to functions
        self.negated: set[str] = set()  # the same, with a minus
        self.computed: set[str] = set()  # they get their numbers by adding or counting

    def read(self, module: ast.Module) -> None:
        nodes = list(ast.walk(module))
        counters = {root_of(node.target) for node in nodes if isinstance(node, ast.AugAssign)}
        for element in _elements(nodes):
            if operand := negated(element):
                self.negated.add(root_of(operand))
            self.listed.add(root_of(operand or element))
        for target, value in _assignments(nodes):
            if _computes(value, counters):
                self.computed.add(root_of(target))
            if isinstance(target, ast.Name) and isinstance(value, ast.Call | ast.Subscript):
                for role in (self.listed, self.negated):
                    if target.id in role:
                        role.add(root_of(value))


def _elements(nodes: list[ast.AST]) -> Iterator[ast.expr]:
    waiting: list[ast.expr] = []
    for node in nodes:
        if isinstance(node, ast.List | ast.Tuple) and isinstance(node.ctx, ast.Load):
            waiting += node.elts
        elif isinstance(node, ast.ListComp | ast.SetComp | ast.GeneratorExp):
            waiting.append(node.elt)
        elif isinstance(node, ast.Call) and root_of(node) == "append":
            waiting += node.args
        elif isinstance(node, ast.Call):
            given = [*node.args, *(each.value for each in node.keywords)]
            waiting += (each for each in given if isinstance(each, ast.Subscript))
    while waiting:
        element = waiting.pop()
        if isinstance(element, ast.IfExp):
            waiting += [element.body, element.orelse]
        else:
            yield element


def _assignments(nodes: list[ast.AST]) -> Iterator[tuple[ast.expr, ast.expr]]:
    """Each target with its value. What a function returns counts as assigned to its name."""
    for node in nodes:
        if isinstance(node, ast.Assign):
            target, value = node.targets[0], node.value
            if isinstance(target, ast.Tuple) and isinstance(value, ast.Tuple):
                yield from zip(target.elts, value.elts, strict=False)
            else:
                yield target, value
        elif isinstance(node, ast.FunctionDef):
            returns = (each.value for each in ast.walk(node) if isinstance(each, ast.Return))
            yield from ((ast.Attribute(ast.Name(""), node.name), v) for v in returns if v)


def _computes(value: ast.expr, counters: set[str]) -> bool:
    if isinstance(value, ast.ListComp):
        return _computes(value.elt, counters)
    if isinstance(value, ast.DictComp):
        return _computes(value.value, counters)
    if isinstance(value, ast.Lambda):
        return _computes(value.body, counters)
    if isinstance(value, ast.BinOp):
        is_list = isinstance(value.left, ast.List | ast.ListComp | ast.Name) and isinstance(
            value.right, ast.List | ast.ListComp
        )
        return isinstance(value.op, ast.Add | ast.Sub) and not is_list
    if isinstance(value, ast.Call):
        return root_of(value) == "next"
    return isinstance(value, ast.Name | ast.Attribute) and root_of(value) in counters

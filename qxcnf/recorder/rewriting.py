"""Rewriting a module, so that it says where each clause is built. No line number changes.

`clauses.append(c)` becomes `clauses.append(hooks.appended(c, (place, callers, i, j), clauses))`,
where `i` and `j` are the variables of the loops around it. Each call of a function has a list
`callers` of its own, which the first hook fills.
"""

import ast
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import TypeVar

from . import hooks, places
from .data import Site
from .shapes import (
    COPYING,
    copied_name,
    has_two_indices,
    have_own_lines,
    header,
    is_a_literal,
    lines_of,
    literal_names,
    makes_a_list,
    may_hold_literals,
)
from .syntax import (
    Comprehension,
    Function,
    Roles,
    assigned_in,
    assumption_names,
    bound_names,
    literal_parameters,
    names_in,
    negated,
    parameters_of,
    root_of,
)

# Names that no source can spell. The first two are builtins.
HOOKS = "qxcnf hooks"
NO_CALLERS = "qxcnf no callers"
_CALLERS = "qxcnf callers"
_ARGUMENTS = "qxcnf arguments"

_MAX_NUMBERING_STATEMENTS = 12
_PAIRING = {"combinations", "permutations", "product", "zip", "pairwise"}

roles = Roles()

Node = TypeVar("Node", bound=ast.AST)


@dataclass(frozen=True)
class _Scope:
    """The function, the loops and the statement around a node."""

    statement: ast.stmt | ast.expr
    function: Function | None = None
    callers: str | None = NO_CALLERS  # the name of that list, if there is one
    is_rewritten: bool = True
    parameters: frozenset[str] = frozenset()
    assigned: frozenset[str] = frozenset()
    literal_parameters: frozenset[str] = frozenset()
    loops: dict[str, ast.expr] = field(default_factory=dict)  # each variable, and what it runs over
    own_variables: tuple[str, ...] = ()  # those among them that the statement binds
    numbering: int | None = None  # of the function


def rewritten(text: str, path: str) -> ast.Module:
    module = ast.parse(text, path)
    roles.read(module)
    _Rewriter(module, text, path).visit(module)
    return ast.fix_missing_locations(module)


class _Rewriter(ast.NodeTransformer):
    def __init__(self, module: ast.Module, text: str, path: str) -> None:
        self._path = path
        self._lines = text.split("\n")
        self._source = places.sources[path] = places.FilePlaces({}, {})
        self._scope = _Scope(ast.Pass())
        self._literals: dict[ast.AST, set[str]] = {}  # the names that each statement negates
        deletions = (node for node in ast.walk(module) if isinstance(node, ast.Delete))
        self._deleted = {name for node in deletions for name in names_in(node)}
        lookups = map(negated, ast.walk(module))
        self._tables = {root_of(each) for each in lookups if each and has_two_indices(each)}
        self._assumptions = assumption_names(module)
        self._hooks = 0

    @contextmanager
    def _within(self, scope: _Scope) -> Iterator[None]:
        outer, self._scope = self._scope, scope
        yield
        self._scope = outer

    # Places

    def visit(self, node: ast.AST) -> ast.AST:
        if isinstance(node, ast.stmt):
            with self._as_statement(node):
                return super().visit(node)  # type: ignore[no-any-return]
        if isinstance(node, ast.Call | ast.Compare | ast.BinOp | ast.UnaryOp):
            end = (node.end_lineno, node.end_col_offset)
            if end not in self._source.by_end:
                self._source.by_end[end] = self._place_of(node)
        return super().visit(node)  # type: ignore[no-any-return]

    @contextmanager
    def _as_statement(self, node: ast.stmt | ast.expr) -> Iterator[None]:
        self._literals[node] = {name for part in header(node) for name in literal_names(part)}
        with self._within(replace(self._scope, statement=node)):
            number = self._place_of(getattr(node, "value", None))
            self._source.by_line.update(dict.fromkeys(lines_of(node), number))
            yield

    def _place_of(self, node: ast.AST | None) -> int:
        if not isinstance(node, ast.Call):
            return self._place()
        passes_an_item = any(map(self._is_handed_over, node.args))
        return self._place(self._only_forwards(node), passes_an_item=passes_an_item)

    def _place(
        self,
        only_forwards: bool = False,
        is_handover: bool = False,
        is_single: bool = False,
        passes_an_item: bool = False,
    ) -> int:
        scope = self._scope
        lines = lines_of(scope.statement)
        site = Site(
            self._path,
            lines.start,
            " ".join(
                self._lines[line - 1].strip().removesuffix("\\").strip() for line in lines[:20]
            ),
            str(scope.function.lineno) if scope.function else "",
            bool(scope.literal_parameters),
            only_forwards,
            is_handover,
            is_single,
            passes_an_item,
            scope.own_variables,
        )
        variables = [name for name in scope.loops if name not in self._deleted]
        # A loop over the literals of one constraint would only split it up.
        telling = [name for name in variables if name not in self._literals[scope.statement]]
        return places.add(places.Place(site, tuple(telling or variables)))

    def _only_forwards(self, call: ast.expr) -> bool:
        scope = self._scope
        if not isinstance(call, ast.Call) or not self._is_rearranged(call.args):
            return False
        used = {name for argument in call.args for name in names_in(argument)}
        is_from_parameters = not used.isdisjoint(scope.parameters)
        loop_sources = {name for each in scope.loops.values() for name in names_in(each)}
        if used & scope.loops.keys() and loop_sources & scope.parameters:
            return all(isinstance(argument, ast.Name) for argument in call.args)
        return is_from_parameters and used.isdisjoint(scope.assigned - scope.parameters)

    def _is_rearranged(self, nodes: list[ast.expr]) -> bool:
        """Whether they are made of names and constants, without any arithmetic or lookup."""
        for node in nodes:
            if isinstance(node, ast.List | ast.Tuple):
                parts = node.elts
            elif isinstance(node, ast.Call) and root_of(node) in COPYING:
                parts = node.args
            elif isinstance(node, ast.Name | ast.Attribute | ast.Constant | ast.Starred):
                parts = []
            else:
                return False
            if not self._is_rearranged(parts):
                return False
        return True

    # Hooks

    def _hook(self, name: str, value: ast.expr, *arguments: ast.expr) -> ast.expr:
        if not self._scope.is_rewritten or isinstance(value, ast.Starred):
            return value
        self._hooks += 1
        function = ast.Attribute(_load(HOOKS), name, ast.Load())
        return ast.copy_location(ast.Call(function, [value, *arguments], []), value)

    def _callers(self) -> ast.expr:
        return _load(self._scope.callers) if self._scope.callers else ast.List([], ast.Load())

    def _turn(self, place: int) -> ast.expr:
        values = map(_load, places.places[place].loop_variables)
        return ast.Tuple([ast.Constant(place), self._callers(), *values], ast.Load())

    def _clause(self, node: ast.expr, hook: str, place: int, *more: ast.expr) -> ast.expr:
        """Visit an expression that may give a clause."""
        original = copied_name(node)
        is_bare = isinstance(node, ast.Name)
        source = node.id if isinstance(node, ast.Name) else original
        is_literals = source in self._scope.literal_parameters
        visited = self._visited(node)
        if is_literals and is_bare:
            return self._hook("reused", visited, self._turn(place))
        if original and not is_literals and original not in self._deleted:
            return self._hook("copied", visited, self._turn(place), _load(original))
        return self._hook(hook, visited, self._turn(place), *more)

    def _visited(self, node: ast.expr) -> ast.expr:
        visited = self.visit(node)
        assert isinstance(visited, ast.expr)
        return visited

    def _is_handed_over(self, node: ast.expr) -> bool:
        """Whether it is an item of some list of clauses."""
        name = node.id if isinstance(node, ast.Name) else copied_name(node)
        if name in self._scope.loops:
            return root_of(self._scope.loops[name]) not in _PAIRING
        return isinstance(node, ast.Subscript) and root_of(node) not in self._tables

    def visit_Call(self, node: ast.Call) -> ast.expr:
        method = node.func
        if isinstance(method, ast.Attribute) and method.attr == "append" and len(node.args) == 1:
            receiver = _plain(method.value)
            if root_of(receiver) in self._assumptions:
                turn = self._turn(self._place())
                node.args[0] = self._hook("assumed", self._visited(node.args[0]), turn, receiver)
                return node
        if not (
            isinstance(method, ast.Attribute) and node.args and may_hold_literals(node.args[0])
        ):
            return self._with_parts(node, node.args)
        first, *others = node.args
        receiver = method.value
        if root_of(receiver) in self._tables:  # it gets a row of variables
            return self._with_parts(node, node.args)
        forwards = self._only_forwards(node)
        if method.attr in ("append", "add", "add_clause", "add_atmost"):
            place = self._place(forwards, self._is_handed_over(first))
            if method.attr in ("add_clause", "add_atmost"):
                first = self._clause(first, "passed", place)
            else:
                first = self._clause(first, "appended", place, _plain(receiver))
        elif method.attr in ("extend", "append_formula"):
            first = self._all_of(first, forwards)
        else:
            return self._with_parts(node, node.args)
        node.args = others
        self.generic_visit(node)
        node.args.insert(0, first)
        return node

    def _all_of(self, node: ast.expr, only_forwards: bool = False) -> ast.expr:
        is_built_here = isinstance(node, ast.List) or root_of(node) in (*_PAIRING, "map")
        place = self._place(only_forwards, is_handover=not is_built_here)
        if isinstance(node, ast.ListComp | ast.GeneratorExp):
            return self._visited(node)
        return self._hook("built_all", self._visited(node), self._turn(place))

    def visit_AugAssign(self, node: ast.AugAssign) -> ast.stmt:
        is_added = isinstance(node.op, ast.Add) and root_of(node.target) not in self._tables
        if is_added and may_hold_literals(node.value):
            node.value = self._all_of(node.value)
        else:
            self.generic_visit(node)
        return node

    def visit_Yield(self, node: ast.Yield) -> ast.expr:
        if node.value and may_hold_literals(node.value):
            place = self._place(is_handover=self._is_handed_over(node.value))
            node.value = self._clause(node.value, "built", place)
            return node
        return self._with_parts(node, [])

    def visit_List(self, node: ast.List) -> ast.expr:
        if not isinstance(node.ctx, ast.Load):
            return self._with_parts(node, [])
        has_own_lines = have_own_lines(node, node.elts)
        for at, element in enumerate(node.elts):
            if has_own_lines and not is_a_literal(element):
                with self._as_statement(element):
                    node.elts[at] = self._element(element, is_single=True)
            else:
                node.elts[at] = self._element(element, is_single=True)
        return node

    def _with_parts(self, node: ast.expr, parts: list[ast.expr]) -> ast.expr:
        """Visit a node whose parts may be constraints on lines of their own, as in `Model(...)`."""
        if root_of(node) != "Model" or not have_own_lines(node, parts):
            self.generic_visit(node)
            return node
        for at, part in enumerate(parts):
            with self._as_statement(part):
                parts[at] = self._visited(part)
        return node

    def _element(self, node: ast.expr, is_single: bool = False) -> ast.expr:
        if not makes_a_list(node):
            return self._visited(node)
        is_handover = bool(copied_name(node)) and self._is_handed_over(node)
        return self._clause(node, "built", self._place(False, is_handover, is_single))

    def _comprehension(self, node: Comprehension) -> ast.expr:
        first = node.generators[0]
        first.iter = self._visited(first.iter)
        hooks_before = self._hooks
        loops = dict(self._scope.loops)
        own = [name for each in node.generators for name in bound_names(each.target)]
        own += self._scope.own_variables
        with self._within(replace(self._scope, loops=loops, own_variables=tuple(own))):
            for generator in node.generators:
                if generator is not first:
                    generator.iter = self._visited(generator.iter)
                loops.update(dict.fromkeys(bound_names(generator.target), generator.iter))
                generator.ifs = list(map(self._visited, generator.ifs))
            if isinstance(node, ast.DictComp):
                node.key, node.value = self._visited(node.key), self._visited(node.value)
            else:
                node.elt = self._element(node.elt)
        if self._hooks > hooks_before:
            first.iter = self._hook("entered", first.iter, self._callers())
        return node

    visit_ListComp = visit_SetComp = visit_GeneratorExp = visit_DictComp = _comprehension

    # Loops and scopes

    def visit_For(self, node: ast.For) -> ast.stmt:
        loops = {**self._scope.loops, **dict.fromkeys(bound_names(node.target), node.iter)}
        node.iter = self._visited(node.iter)
        return self._loop(node, loops)

    def visit_While(self, node: ast.While) -> ast.stmt:
        """The `i` of `while i < n` is its loop variable."""
        loops = dict(self._scope.loops)
        if isinstance(node.test, ast.Compare):
            loops.update(dict.fromkeys(bound_names(node.test.left), node.test))
        node.test = self._visited(node.test)
        return self._loop(node, loops)

    def _loop(self, node: ast.For | ast.While, loops: dict[str, ast.expr]) -> ast.stmt:
        with self._within(replace(self._scope, loops=loops)):
            node.body = self._block(node.body)
        node.orelse = self._block(node.orelse)
        return node

    def _block(self, statements: list[ast.stmt]) -> list[ast.stmt]:
        return [each for each in map(self.visit, statements) if isinstance(each, ast.stmt)]

    def visit_ClassDef(self, node: ast.ClassDef) -> ast.stmt:
        """A comprehension in a class cannot see the variables of the loops there."""
        with self._within(replace(self._scope, is_rewritten=False, loops={})):
            node.body = self._block(node.body)
        return node

    def visit_AnnAssign(self, node: ast.AnnAssign) -> ast.stmt:
        """An annotation may be kept as text, so it stays as it is."""
        if node.value:
            node.value = self._assigned(node.target, node.value)
        return node

    def visit_Assign(self, node: ast.Assign) -> ast.stmt:
        node.value = self._assigned(node.targets[0], node.value)
        return node

    def _assigned(self, target: ast.expr, value: ast.expr) -> ast.expr:
        targets = target.elts if isinstance(target, ast.Tuple) else []
        if isinstance(value, ast.Tuple) and len(targets) == len(value.elts):
            value.elts = list(map(self._assigned, targets, value.elts))
            return value
        if not all(isinstance(each, ast.Name | ast.Attribute) for each in targets or [target]):
            return self._visited(value)
        name = root_of(target)
        if isinstance(value, ast.Lambda):
            return self._lambda(value, name)
        if not isinstance(value, ast.Call | ast.List | ast.ListComp | ast.Dict | ast.DictComp):
            return self._visited(value)
        names = list(map(root_of, targets or [target]))
        hooks.numberings.append(hooks.NameSource(names, self._place(), is_function=False))
        number = ast.Constant(len(hooks.numberings) - 1)
        is_rewritten = self._scope.is_rewritten and name not in self._tables
        with self._within(replace(self._scope, is_rewritten=is_rewritten)):
            visited = self._visited(value)
        if name in self._assumptions and isinstance(value, ast.List | ast.ListComp):
            visited = self._hook("built", visited, self._turn(self._place()))
        return self._hook("assigned", visited, self._turn(self._place()), number)

    def _scope_of(self, function: Function, name: str) -> _Scope:
        inner = list(ast.walk(function))
        statements = sum(isinstance(node, ast.stmt) for node in inner)
        is_simple = statements <= _MAX_NUMBERING_STATEMENTS and not any(
            isinstance(node, ast.For | ast.While | ast.Yield | ast.YieldFrom) for node in inner
        )
        numbering = None
        if name and is_simple and parameters_of(function):
            numbering = len(hooks.numberings)
            hooks.numberings.append(hooks.NameSource([name], self._place(), is_function=True))
        # A compiler such as Numba's does not know the hooks, and `locals()` would show our names.
        decorators = map(root_of, getattr(function, "decorator_list", []))
        is_compiled = any("jit" in each or "vectorize" in each for each in decorators)
        has_own_names = isinstance(function, ast.Lambda) or "locals" in names_in(function)
        return _Scope(
            self._scope.statement,
            function,
            callers=None if has_own_names else _CALLERS,
            is_rewritten=not is_compiled,
            parameters=frozenset(parameters_of(function)),
            assigned=frozenset(assigned_in(function)),
            literal_parameters=frozenset(literal_parameters(function)),
            numbering=numbering,
        )

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.stmt:
        scope = self._scope_of(node, node.name)
        hooks_before = self._hooks
        with self._within(scope):
            node.body = self._block(node.body)
        if self._hooks == hooks_before or not scope.callers:
            return node
        used = set(names_in(node))
        values = {_CALLERS: ast.List([], ast.Load()), _ARGUMENTS: _arguments_of(node)}
        at = 0 if ast.get_docstring(node) is None else 1
        for name in used & values.keys():
            assignment = ast.Assign([ast.Name(name, ast.Store())], values[name])
            node.body.insert(at, ast.copy_location(assignment, node.body[0]))
        return node

    visit_AsyncFunctionDef = visit_FunctionDef  # type: ignore[assignment]

    def visit_Lambda(self, node: ast.Lambda) -> ast.expr:
        return self._lambda(node, "")

    def _lambda(self, node: ast.Lambda, name: str) -> ast.expr:
        with self._within(self._scope_of(node, name)):
            node.body = self._result(node.body)
        return node

    def visit_Return(self, node: ast.Return) -> ast.stmt:
        if node.value:
            node.value = self._result(node.value)
        return node

    def _result(self, value: ast.expr) -> ast.expr:
        scope = self._scope
        if isinstance(value, ast.List | ast.ListComp):
            return self._element(value)
        is_number = isinstance(value, ast.BinOp | ast.Call | ast.Name | ast.Subscript | ast.IfExp)
        visited = self._visited(value)
        if scope.numbering is None or not (is_number or isinstance(value, ast.Attribute)):
            return visited
        assert scope.function
        arguments = _arguments_of(scope.function)
        if scope.parameters & scope.assigned:  # then they are noted as they come in
            if not scope.callers:
                return visited
            arguments = _load(_ARGUMENTS)
        return self._hook("returned", visited, ast.Constant(scope.numbering), arguments)


def _plain(node: ast.expr) -> ast.expr:
    """The same if it is `x` or `self.x`, which may be evaluated twice, and else None."""
    base = node.value if isinstance(node, ast.Attribute) else node
    return node if isinstance(base, ast.Name) else ast.Constant(None)


def _load(name: str) -> ast.expr:
    return ast.Name(name, ast.Load())


def _arguments_of(function: Function) -> ast.expr:
    return ast.Tuple(list(map(_load, parameters_of(function))), ast.Load())

"""Finding single constraints among the clauses of a group, a section or the background.

A count is over its author's own variables. Its encoding ties them together with helpers.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, groupby
from weakref import WeakKeyDictionary

from qxcnf.model.constraints import BACKGROUND, Clause
from qxcnf.model.formula import Formula
from qxcnf.model.labels import is_hidden_in_reasons
from qxcnf.state.subformula import Subformula, used_variables

_OWN = WeakKeyDictionary[Formula, set[int]]()


def own_variables(part: Subformula) -> set[int]:
    """The variables that are no helpers, by the numbers that the subformula gives them."""
    if part.origin is None:
        return _shared([part.background, *part.clauses_of.values()])
    formula, numbers = part.origin
    own = own_in(formula)
    return {variable for variable in range(1, part.variables + 1) if numbers[variable] in own}


def own_in(formula: Formula) -> set[int]:
    """What several groups or sections share, and the background's named variables."""
    if formula in _OWN:
        return _OWN[formula]
    blocks: dict[object, list[Clause]] = {}
    for position, label in formula.groups.items():
        if not label:
            key = formula.background_labels.get(position) or formula.section(position)
            blocks.setdefault((BACKGROUND, key), []).append(formula.clauses[position])
        else:
            blocks.setdefault(label, []).append(formula.clauses[position])
    single = [clause for at, clause in enumerate(formula.clauses) if at not in formula.groups]
    shared = _shared([single, *blocks.values()])
    named = formula.names.keys() & used_variables(blocks.get((BACKGROUND, None), []))
    _OWN[formula] = {v for v in shared | named if not is_hidden_in_reasons(formula, v)} or shared
    return _OWN[formula]


def _shared(blocks: Iterable[list[Clause]]) -> set[int]:
    users = Counter(chain.from_iterable(map(used_variables, blocks)))
    return {variable for variable, count in users.items() if count > 1}


def components(clauses: list[Clause]) -> Iterable[list[Clause]]:
    """The clauses in lists that share no variable."""
    return _connected(list(filter(None, clauses)), tuple)


def encodings(clauses: list[Clause], own: set[int]) -> list[list[Clause]]:
    """The clauses that hang together by helpers. Each list may be a count."""
    helpers = set(used_variables(clauses)) - own
    helpers.update([-helper for helper in helpers])
    encoded = [clause for clause in clauses if not helpers.isdisjoint(clause)]
    return list(_connected(encoded, helpers.intersection))


def spelled_out(clauses: list[Clause], own: set[int]) -> Iterator[list[Clause]]:
    """Lists that may be a count without helpers, with a clause for each k + 1 of its literals.

    Binary clauses are left to the search for cliques.
    """
    plain = [clause for clause in clauses if len(clause) > 2 and own.issuperset(map(abs, clause))]
    for length, alike in groupby(sorted(plain, key=len), len):
        yield from (piece for piece in components(list(alike)) if len(piece) > length)


def _connected(
    clauses: list[Clause], links: Callable[[Clause], Iterable[int]]
) -> Iterable[list[Clause]]:
    """The clauses in lists, where two that share the variable of a linking literal are in one."""
    component_of: dict[int, list[int]] = {}  # for each variable, those that it is linked with
    firsts = []
    for clause in clauses:
        joined: list[int] = []
        for variable in map(abs, links(clause)):
            other = component_of.get(variable) or component_of.setdefault(variable, [variable])
            if other is not joined:
                if len(other) > len(joined):
                    joined, other = other, joined
                joined += other
                for moved in other:
                    component_of[moved] = joined
        firsts.append(joined[0])
    components: dict[int, list[Clause]] = {}
    for clause, variable in zip(clauses, firsts, strict=True):
        components.setdefault(component_of[variable][0], []).append(clause)
    return components.values()

"""Finding single constraints among the clauses of a group, a section or the background.

A count is over its author's own variables. Its encoding ties them together with helpers.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, groupby

from qxcnf.formula.constraints import BACKGROUND, Clause
from qxcnf.formula.formula import Formula
from qxcnf.formula.labels import is_hidden_in_reasons
from qxcnf.formula.subformula import Subformula, used_variables
from qxcnf.solvers.counting.cache import BoundCache
from qxcnf.support.union_find import UnionFind


def own_variables(part: Subformula, cache: BoundCache) -> set[int]:
    """The variables that are no helpers, by the formula's numbers."""
    if part.source is None:
        return _shared([part.background, *part.clauses_of.values()])
    return own_in(part.source.formula, cache)


def own_in(formula: Formula, cache: BoundCache) -> set[int]:
    """What several groups or sections share, and the background's named variables.

    A variable of one group alone may be the user's too. A count can be read without it.
    """
    if cache.own_variables is not None:
        return cache.own_variables
    blocks: dict[object, list[int]] = {}
    for position, label in formula.groups.items():
        if not label:
            key = formula.background_labels.get(position) or formula.section(position)
            blocks.setdefault((BACKGROUND, key), []).append(position)
        else:
            blocks.setdefault(label, []).append(position)
    single = [at for at in range(len(formula.constraints)) if at not in formula.groups]
    shared = _shared(
        [*map(formula.clauses_at, [single, *blocks.values()]), formula.encoding.domain_clauses]
    )
    named = formula.naming.names.keys() & formula.variables_at(blocks.get((BACKGROUND, None), []))
    cache.own_variables = {
        v for v in shared | named if not is_hidden_in_reasons(formula, v)
    } or shared
    return cache.own_variables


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
        yield from (
            clause_set for clause_set in components(list(alike)) if len(clause_set) > length
        )


def _connected(
    clauses: list[Clause], links: Callable[[Clause], Iterable[int]]
) -> Iterable[list[Clause]]:
    """The clauses in lists, where two that share the variable of a linking literal are in one."""
    joined = UnionFind[int]()
    firsts = []
    for clause in clauses:
        firsts.append(joined.join([*map(abs, links(clause))]))
    components: dict[int, list[Clause]] = {}
    for clause, variable in zip(clauses, firsts, strict=True):
        components.setdefault(joined.root(variable), []).append(clause)
    return components.values()

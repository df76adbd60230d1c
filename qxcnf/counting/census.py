"""All the bounds of a subformula, and the shortages among those of some of its members."""

from collections.abc import Iterable, Iterator, Set
from functools import cache
from itertools import chain

from qxcnf import tuning
from qxcnf.answers.shortage import Bound, Shortage
from qxcnf.counting.bounds import Prover, is_count
from qxcnf.counting.cliques import Exclusions
from qxcnf.counting.flow import Flow
from qxcnf.counting.layers import demand_layers
from qxcnf.counting.network import Network, networks
from qxcnf.counting.pieces import components, encodings, own_variables, spelled_out
from qxcnf.model.constraints import BACKGROUND, Clause
from qxcnf.state.counting import Counting
from qxcnf.state.subformula import Subformula


class Census:
    """`work` is the budget for proving bounds."""

    def __init__(self, part: Subformula, counting: Counting, work: int) -> None:
        self.part = part
        upper, encoded = _proved_bounds(
            part, own_variables(part, counting), Prover(counting.shapes, work)
        )
        self._units = [
            Bound((-literal,), 1, bound.owners)
            for bound in upper
            for literal in (bound.literals if bound.limit == 0 else ())
        ]
        upper = [bound for bound in upper if bound.limit > 0]
        binary = []
        longer = []
        for clause, owner in zip(part.clauses, part.owners, strict=True):
            if (clause, owner) in encoded:
                continue
            if len(clause) > 2:
                longer.append((clause, owner))
            elif clause and clause[0] == clause[-1]:
                self._units.append(Bound(clause[:1], 1, (owner,)))
            elif clause and clause[0] != -clause[1]:
                binary.append((clause, owner))
        self._units.sort(key=lambda unit: unit.owners)  # the background, and then earlier members
        self._networks = list(self._networks_of(upper, binary, longer))
        self.latest: Shortage | None = None
        self.has_shortage = self.shortage(frozenset()) is not None

    def _networks_of(
        self, upper: list[Bound], binary: list[tuple[Clause, int]], longer: list[tuple[Clause, int]]
    ) -> Iterator[Network]:
        exclusions = Exclusions(binary)
        off = {-unit.literals[0] for unit in self._units}
        clauses = longer + binary
        if len(clauses) > tuning.UNFILTERED_CLAUSES:
            clauses = _hard_to_meet(clauses, upper, exclusions, off)
        lower = [bound.negated() for bound in upper] + list(_as_bounds(clauses))
        for layer in demand_layers(lower, self._units):
            opposites = {-literal for demand in layer for literal in demand.literals}
            not_all = _as_bounds(each for each in longer if opposites.issuperset(each[0]))
            supplies = upper + [bound.negated() for bound in not_all]
            yield from networks(layer, [s for s in supplies if s.limit], exclusions, off)

    def shortage(self, absent: Set[int]) -> Shortage | None:
        """A shortage that has been checked, and that rests on none of these members."""
        fixed = self._fixed(absent)
        for network in self._networks:
            found = Flow(network, absent, fixed).run()
            if found and found.adds_up() and absent.isdisjoint(found.members):
                self._networks.remove(network)  # it is the likeliest to serve again
                self._networks.insert(0, network)
                self.latest = found
                return found
        return None

    def flow(self, absent: Set[int], assumed: Iterable[int] = ()) -> list[int]:
        """Literals that meet as many demands of the likeliest network as they can."""
        fixed = self._fixed(absent) | {literal: Bound((literal,), 1, ()) for literal in assumed}
        flow = Flow(self._networks[0], absent, fixed)
        flow.run()
        return sorted(flow.on)

    def _fixed(self, absent: Set[int]) -> dict[int, Bound]:
        return {u.literals[0]: u for u in reversed(self._units) if absent.isdisjoint(u.owners)}


def _proved_bounds(
    part: Subformula, own: set[int], prover: Prover
) -> tuple[list[Bound], set[tuple[Clause, int]]]:
    """Upper bounds of the constraints of several clauses, and their helpers' clauses."""
    if len(set(part.owners)) == len(part.owners):
        return [], set()
    owned = {**part.clauses_of, BACKGROUND: part.background}
    parts = [(owner, each) for owner in owned for each in components(owned[owner]) if len(each) > 1]
    bounds = []
    encoded: set[tuple[Clause, int]] = set()
    for owner, clauses in sorted(parts, key=lambda each: len(each[1])):
        pieces = encodings(clauses, own)
        is_understood = bool(pieces)
        for piece in pieces:
            found = prover.at_most(piece, own, owner)
            bounds += found
            if any(map(is_count, found)):
                encoded.update((clause, owner) for clause in piece)
            else:
                is_understood = False
        for piece in spelled_out(clauses, own):
            bounds += prover.at_most(piece, own, owner)
        if not is_understood:  # an encoding may hang together only by its own variables
            bounds += prover.at_most(clauses, own, owner)
    return list(dict.fromkeys(bounds)), encoded


def _hard_to_meet(
    clauses: list[tuple[Clause, int]], upper: list[Bound], exclusions: Exclusions, off: set[int]
) -> list[tuple[Clause, int]]:
    """The clauses with no free literal, and with one that several others compete with.

    That leaves out nearly all of a circuit, so that counting gives up on it soon.
    """
    bounded = set(chain.from_iterable(bound.literals for bound in upper))
    limited = bounded | off | exclusions.rivals.keys()
    in_triangle = cache(exclusions.in_triangle)
    return [
        (clause, owner)
        for clause, owner in clauses
        if limited.issuperset(clause)
        if not bounded.isdisjoint(clause) or any(map(in_triangle, clause))
    ]


def _as_bounds(clauses: Iterable[tuple[Clause, int]]) -> Iterator[Bound]:
    for clause, owner in clauses:
        literals = tuple(dict.fromkeys(clause))
        if len(set(map(abs, literals))) == len(literals):
            yield Bound(literals, 1, (owner,))

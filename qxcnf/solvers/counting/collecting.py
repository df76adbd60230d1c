"""All the bounds that the clauses of a subformula give, in the formula's own variables."""

from collections.abc import Iterator, Sequence, Set
from functools import cache, cached_property
from itertools import chain, combinations, repeat

from qxcnf.answers.shortage import Bound
from qxcnf.formula.constraints import TAUTOLOGY, Clause
from qxcnf.formula.formula import Formula
from qxcnf.formula.linear import AtMost, Linear
from qxcnf.formula.subformula import Subformula
from qxcnf.solvers.counting.bounds import BoundReader, is_count
from qxcnf.solvers.counting.cache import BoundCache
from qxcnf.solvers.counting.cliques import Exclusions
from qxcnf.solvers.counting.encodings import components, encodings, own_variables, spelled_out
from qxcnf.solvers.counting.shares import Owned, Shares

# Up to this many clauses, all may be part of a sum. Higher finds more sums, and delays circuits.
UNFILTERED_CLAUSES = 1000
# The most literals in an at-most-one bound whose pairs join the exclusions. Quadratic in memory.
EXCLUSIVE_LITERALS = 32


class BoundCollector:
    """`bounds` are where a linear program starts. `exclusions` gives it more as it needs them."""

    def __init__(
        self, part: Subformula, cache: BoundCache, reader: BoundReader, hard: Set[int]
    ) -> None:
        """`hard` are the owners whose clauses are the formula's background."""
        self._hard = hard
        self.exclusions = Exclusions()
        self._formula = part.source.formula if part.source else None
        # The clauses behind each bound of the background, and behind each of its exclusions.
        self._hard_clauses: dict[Bound, Sequence[Clause]] = {}
        self._hard_pairs: dict[frozenset[int], Sequence[Clause]] = {}
        self._counts: list[Bound] = []
        self._units: list[Bound] = []
        owned = zip(part.original_clauses(), part.owners, strict=True)
        loose = [(clause, owner) for clause, owner in owned if clause != TAUTOLOGY]
        if self._formula and self._formula.encoding.inequalities:
            loose = list(self._take_linear(loose, self._formula))
        if len({owner for _, owner in loose}) < len(loose):
            loose = self._read_constraints(loose, own_variables(part, cache), reader)
        clauses = list(self._sort_clauses(loose))
        off = {unit.literals[0] for unit in self._units}
        demands, links = self._hard_to_meet(clauses, off)
        demanded = [clause for clause, _ in demands + links]
        demanded += (b.negated().literals for b in self._counts if 2 * b.limit >= b.total)
        cliques = list(self.exclusions.across(demanded))
        shares = Shares(cliques, self._counts, off)
        demands += shares.follow_links(clauses)
        is_small = len(clauses) <= UNFILTERED_CLAUSES
        self.bounds = self._counts + self._units
        self.bounds += (self._as_bound(*each) for each in (clauses if is_small else demands))
        self.bounds += (self.exclusions.at_most_one(clique, set()) for clique in cliques)
        self.counts = sum(map(is_count, self._counts))
        # Else a shortage is unlikely, and HiGHS is not even imported.
        self.may_be_short = bool(self._counts) or any(shares.fall_short_of(c) for c, _ in demands)

    def _take_linear(self, clauses: list[Owned], formula: Formula) -> Iterator[Owned]:
        """Take in each inequality of which one owner has all the clauses. Yields the other clauses.

        A search may have dropped or regrouped any of them, so they are compared one by one.
        """
        starting_with: dict[Clause, list[tuple[Linear, Sequence[Clause]]]] = {}
        for linear, encoding in formula.encoding.inequalities:
            starting_with.setdefault(encoding[0], []).append((linear, encoding))
        at = 0
        while at < len(clauses):
            clause, owner = clauses[at]
            found = None  # the inequality with the longest encoding that stands here whole
            length = 0
            for linear, encoding in starting_with.get(clause, ()):
                owned = list(zip(encoding, repeat(owner)))
                if len(owned) > length and owned == clauses[at : at + len(owned)]:
                    found = linear
                    length = len(owned)
            if found:
                self._take([_given(bound, owner) for bound in found.normalised()], [clause])
            if length <= 1:  # a single clause can cut off fractions that its inequality allows
                yield clause, owner
            at += max(1, length)

    def _read_constraints(
        self, clauses: list[Owned], own: set[int], reader: BoundReader
    ) -> list[Owned]:
        """Take in what constraints of several clauses say. Returns those that encode no sum."""
        owned: dict[int, list[Clause]] = {}
        for clause, owner in clauses:
            owned.setdefault(owner, []).append(clause)
        encoded: set[Owned] = set()
        for owner in sorted(owned, key=lambda owner: len(owned[owner])):
            if len(owned[owner]) == 1:
                continue
            first = len(self._counts)
            for clause_set in sorted(encodings(owned[owner], own), key=len):
                if len(clause_set) > 1 and self._take(
                    reader.at_most(clause_set, own, owner), clause_set
                ):
                    encoded.update(zip(clause_set, repeat(owner)))
            rest = [clause for clause in owned[owner] if (clause, owner) not in encoded]
            for clause_set in spelled_out(rest, own):
                self._take(reader.at_most(clause_set, own, owner), clause_set)
            # An encoding may hang together only by its own variables.
            unread = set(rest)
            for part in sorted(components(owned[owner]), key=len) if rest else ():
                if len(part) > 1 and not unread.isdisjoint(part):
                    self._take(reader.at_most(part, own, owner), part)
            if owner not in self._hard:
                self._prefer_weights(first)
        return [each for each in clauses if each not in encoded]

    def _prefer_weights(self, first: int) -> None:
        """Of one member's bounds, drop the counts that only say a part of what its weights say."""
        own = self._counts[first:]
        weighed = {frozenset(bound.literals) for bound in own if bound.weights}
        self._counts[first:] = [b for b in own if b.weights or frozenset(b.literals) not in weighed]

    def _take(self, bounds: list[Bound], clauses: Sequence[Clause]) -> bool:
        """Take in the bounds of some clauses. Returns whether one of them is a count."""
        for bound in (bound for bound in bounds if bound.limit < bound.total and bound.literals):
            if bound.limit == 0 and not bound.weights:
                units = (Bound((literal,), 0, bound.owners) for literal in bound.literals)
                self._units += (self._noted(unit, clauses) for unit in units)
                continue
            self._counts.append(self._noted(bound, clauses))
            is_exclusive = bound.limit == 1 and not bound.weights
            if is_exclusive and len(bound.literals) <= EXCLUSIVE_LITERALS:
                self._exclude(bound.literals, bound.owners[0], clauses)
        return any(map(is_count, bounds))

    def _exclude(self, literals: Sequence[int], owner: int, clauses: Sequence[Clause]) -> None:
        self.exclusions.add(literals, owner)
        if owner in self._hard:
            self._hard_pairs.update(zip(map(frozenset, combinations(literals, 2)), repeat(clauses)))

    def _noted(self, bound: Bound, clauses: Sequence[Clause]) -> Bound:
        if bound.owners[0] in self._hard:
            self._hard_clauses[bound] = clauses
        return bound

    def _as_bound(self, clause: Clause, owner: int) -> Bound:
        bound = Bound(tuple(-literal for literal in clause), len(clause) - 1, (owner,))
        return self._noted(bound, [clause])

    def with_hard_rules(self, bound: Bound) -> Bound:
        """The bound with the labels of the background's clauses behind it."""
        if self._hard.isdisjoint(bound.owners):
            return bound
        sources = [self._hard_clauses.get(bound, ())]
        if not sources[0]:  # it is a clique
            pairs = map(frozenset, combinations(bound.literals, 2))
            sources = [self._hard_pairs.get(pair, ()) for pair in pairs]
        rules = (self._rule_of.get(clause, "") for clause in chain.from_iterable(sources))
        return bound._replace(hard_rules=tuple(dict.fromkeys(rules)))

    @cached_property
    def _rule_of(self) -> dict[Clause, str]:
        formula = self._formula
        if formula is None:
            return {}
        return {
            clause: formula.hard_rule(at)
            for at in formula.background
            for clause in formula.clauses_at([at])
        }

    def _sort_clauses(self, clauses: list[Owned]) -> Iterator[Owned]:
        """Take in the units and the exclusions. Yields all that are no unit and no tautology."""
        for clause, owner in clauses:
            variables = len(set(map(abs, clause)))
            if variables < len(clause):
                clause = tuple(dict.fromkeys(clause))
            if variables < len(clause) or not clause:
                continue
            if variables == 1:
                self._units.append(self._as_bound(clause, owner))
                continue
            if variables == 2:
                self._exclude((-clause[0], -clause[1]), owner, [clause])
            yield clause, owner

    def _hard_to_meet(self, clauses: list[Owned], off: set[int]) -> tuple[list[Owned], list[Owned]]:
        """Clauses with a literal that several others compete with: with no free one, and with one.

        That leaves out nearly all of a circuit, so that counting gives up on it soon.
        """
        bounded = set(chain.from_iterable(bound.literals for bound in self._counts))
        limited = bounded | off | self.exclusions.rivals.keys()
        in_triangle = cache(self.exclusions.in_triangle)
        demands: list[Owned] = []
        links: list[Owned] = []
        for clause, owner in clauses:
            free = len(clause) - len(limited.intersection(clause))
            if free <= 1 and (not bounded.isdisjoint(clause) or any(map(in_triangle, clause))):
                (links if free else demands).append((clause, owner))
        return demands, links


def _given(bound: AtMost, owner: int) -> Bound:
    weights = bound.weights if max(bound.weights, default=1) > 1 else ()
    return Bound(bound.literals, bound.limit, (owner,), weights)

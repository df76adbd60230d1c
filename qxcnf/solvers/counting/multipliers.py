"""From a ray in floating point to a shortage: whole multipliers, and a side for each bound."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import gcd, lcm

from qxcnf.answers.shortage import Bound, Shortage

# The largest denominators to which a ray is rounded, in turn. The first that adds up is kept.
DENOMINATORS = (1, 12, 1000, 1_000_000)


def shortage_of(bounds: Sequence[Bound], ray: Sequence[float]) -> Shortage | None:
    """A sum of these upper bounds that has been checked, if the ray is close to one.

    All are supplies in it. `with_sides` makes it fit to read.
    """
    for multipliers in roundings(ray):
        pairs = zip(bounds, multipliers, strict=True)
        used = [bound._replace(multiplier=each) for bound, each in pairs if each]
        shortage = Shortage((), tuple(used))
        if shortage.adds_up():
            return shortage
    return None


def roundings(ray: Sequence[float]) -> Iterator[list[int]]:
    """Whole numbers in nearly the ray's proportions, from the smallest."""
    least = min(ray, default=1)
    for denominator in DENOMINATORS:
        fractions = {
            value: Fraction(value / least).limit_denominator(denominator) for value in set(ray)
        }
        scale = lcm(*(fraction.denominator for fraction in fractions.values()))
        if scale <= denominator:
            yield _reduced([int(fractions[value] * scale) for value in ray])
    yield _reduced([round(value / least * DENOMINATORS[-1]) for value in ray])


def _reduced(numbers: list[int]) -> list[int]:
    factor = gcd(*numbers)
    return [number // factor for number in numbers]


def with_sides(shortage: Shortage) -> Shortage:
    """Any bound can be read as "at least", and the sum holds either way. This is for the reader.

    A demand and a supply that share a variable should count the same literal. As a rule, demands
    are written with positive literals, and ask for few of them.
    """
    upper = [bound._replace(is_link=False) for bound in shortage.upper_bounds]
    if linked := _around_links(upper):
        return linked
    counted = _counted_literals(upper)
    is_supply = [2 * len(counted.intersection(b.literals)) >= len(b.literals) for b in upper]
    supplies = tuple(bound for bound, side in zip(upper, is_supply, strict=True) if side)
    demands = tuple(b.negated() for b, side in zip(upper, is_supply, strict=True) if not side)
    turned = Shortage(*(tuple(bound.negated() for bound in side) for side in (supplies, demands)))
    return max(Shortage(demands, supplies), turned, key=_merit)


def _around_links(upper: list[Bound]) -> Shortage | None:
    """The sides, if links lead from what some bounds ask for to what the others allow."""
    links = [bound._replace(is_link=True) for bound in upper if _is_link(bound)]
    others = [bound for bound in upper if not _is_link(bound)]
    demands = [bound.negated() for bound in others if max(bound.literals) < 0]
    limits = [bound for bound in others if max(bound.literals) > 0]
    is_plain = all(bound.weights or min(bound.literals) > 0 for bound in limits)
    if not (links and demands and limits and is_plain):
        return None
    return Shortage(tuple(demands), (*limits, *links))


def _is_link(at_most: Bound) -> bool:
    """Whether it says that some variables weigh no more than others, as `a implies b` does."""
    negated = sum(weight for literal, weight in at_most.terms() if literal < 0)
    return 0 < negated < at_most.total and at_most.limit == negated


def _counted_literals(upper: list[Bound]) -> set[int]:
    """A literal for each variable, so that most bounds have only these or only their opposites."""
    holding: dict[int, list[Bound]] = {}
    for bound in upper:
        for literal in bound.literals:
            holding.setdefault(abs(literal), []).append(bound)
    counted: set[int] = set()
    seen: set[Bound] = set()
    for start in sorted(upper, key=lambda bound: -len(bound.literals)):
        reached = [start]
        for bound in reached:  # breadth first: the list grows
            if bound in seen:
                continue
            seen.add(bound)
            agreeing = sum(literal in counted for literal in bound.literals)
            opposed = sum(-literal in counted for literal in bound.literals)
            sign = 1 if agreeing >= opposed else -1
            for literal in bound.literals:
                if abs(literal) in holding:
                    counted.add(sign * literal)
                    reached += holding.pop(abs(literal))
    return counted


def _merit(shortage: Shortage) -> tuple[bool, bool, int, int]:
    demands = shortage.demands
    long = [bound for bound in shortage.bounds if len(bound.literals) > 2 or bound.weights]
    is_positive = bool(long) and all(min(bound.literals) > 0 for bound in long)
    sparsity = sum(b.multiplier * (b.total - 2 * b.limit) for b in shortage.bounds)
    return bool(demands), is_positive, sparsity, sum(min(b.literals) > 0 for b in demands)

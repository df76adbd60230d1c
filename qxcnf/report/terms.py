"""A weighted sum in words. In a long one, terms that are alike fold, so that an odd one shows."""

from collections import Counter
from collections.abc import Sequence

from qxcnf.formula.patterns import by_kind, exact_pattern, pattern, starred
from qxcnf.report.terminal import GLUE

Term = tuple[int, str]  # a coefficient and a name
MIN_FOLDED = 3  # terms
OUTLIER = 10  # times the ordinary weights, which hints at a wrong unit
MAX_FOLDS = 6  # pieces of a sum, past which the largest kinds are only counted


def sum_words(terms: Sequence[Term], constant: int = 0, most_terms: int | None = None) -> list[str]:
    """Pieces such as `+ 3 a`, which a line must not break. Past `most_terms` they are folded."""
    if most_terms is None or len(terms) <= most_terms:
        pieces = [_term(*term) for term in terms]
    else:
        pieces = _folded(terms)
    if constant or not pieces:
        pieces.append(f"{'-' if constant < 0 else '+'}{GLUE}{abs(constant)}")
    pieces[0] = pieces[0].removeprefix(f"+{GLUE}")
    return pieces


def _term(coefficient: int, name: str) -> str:
    factor = "" if abs(coefficient) == 1 else f"{abs(coefficient)} "
    return f"{'-' if coefficient < 0 else '+'} {factor}{name}".replace(" ", GLUE)


def _folded(terms: Sequence[Term]) -> list[str]:
    """A piece for each kind of name and each sign. The rarest kinds are the last to be left out."""
    kind_of = {name: at for at, kind in enumerate(by_kind(n for _, n in terms)) for name in kind}
    alike: dict[tuple[int, bool], list[Term]] = {}
    for coefficient, name in terms:
        alike.setdefault((kind_of[name], coefficient < 0), []).append((coefficient, name))
    signs = Counter(coefficient < 0 for coefficient, _ in terms)
    by_rarity = sorted(alike, key=lambda key: (signs[key[1]], len(alike[key])))
    shown = set(by_rarity[:MAX_FOLDS])
    pieces = []
    for own in (own for key, own in alike.items() if key in shown):
        common, odd = _by_weight(own)
        pieces += [_kind(common)] if len(common) >= MIN_FOLDED else [_term(*t) for t in common]
        pieces += (_term(*term) for term in odd)
    if hidden := sum(len(own) for key, own in alike.items() if key not in shown):
        pieces.append(GLUE.join(["+", str(hidden), "more", "terms"]))
    return pieces


def _by_weight(terms: list[Term]) -> tuple[list[Term], list[Term]]:
    """The terms, apart from one or two whose weight is unlike all the others, or far above them."""
    usual, times = Counter(coefficient for coefficient, _ in terms).most_common(1)[0]
    odd = [term for term in terms if term[0] != usual]
    if times < MIN_FOLDED or len(odd) >= MIN_FOLDED:
        sizes = sorted(abs(coefficient) for coefficient, _ in terms)
        ordinary = sizes[max(0, len(sizes) - MIN_FOLDED)]
        odd = [term for term in terms if abs(term[0]) >= OUTLIER * ordinary]
    return [term for term in terms if term not in odd], odd


def _kind(terms: list[Term]) -> str:
    """Terms of one sign whose names are of one kind."""
    names = [name for _, name in terms]
    weights = sorted({abs(coefficient) for coefficient, _ in terms})
    exact = exact_pattern(names)
    if exact and len(weights) == 1:
        return _term(terms[0][0], f"sum({exact})")
    sign = "-" if terms[0][0] < 0 else "+"
    factors = (
        f"weight {weights[0]}" if len(weights) == 1 else f"weights {weights[0]} to {weights[-1]}"
    )
    return f"{sign}{GLUE}({len(terms)} terms like {pattern(names) or starred(names)}, {factors})"

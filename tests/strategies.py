"""Random formulas: tiny and odd ones from Hypothesis, larger ones from a seed."""

import random

from hypothesis import strategies as st

from qxcnf.formula.formula import formula_of
from tests.naive import Brute


@st.composite
def formulas(draw, most=14):
    """With groups, background, duplicates, tautologies, empty clauses and huge variables."""
    variables = draw(st.sampled_from([(1, 2), (1, 2, 3), (1, 2, 3, 4), (2, 7, 2**32 + 2)]))
    literals = st.sampled_from([*variables, *(-v for v in variables)])
    lengths = st.sampled_from([2, 1, 3] * 6 + [2] * 12 + [0] * draw(st.booleans()))
    clause = lengths.flatmap(lambda n: st.tuples(*[literals] * n))
    size = draw(st.sampled_from([most, most, most // 2, 3, 0]))
    clauses = draw(st.lists(clause, min_size=size, max_size=size))
    labels = draw(
        st.sampled_from(
            [[None], [None, None, None, 0], [0, 1, 2, 3, 5, 9], [None, 0, 2, "a", "b c"]]
        )
    )
    groups = {at: draw(st.sampled_from(labels)) for at in range(len(clauses))}
    return formula_of(clauses, {at: label for at, label in groups.items() if label is not None})


def random_formula(seed, variables=8, clauses=60):
    """Mostly unsatisfiable, with many MUSes, and first cores that are seldom minimal."""
    rng = random.Random(seed)
    rows = [
        tuple(v * rng.choice([1, -1]) for v in rng.sample(range(1, variables + 1), 3))
        for _ in range(clauses)
    ]
    groups = {}
    if seed % 3:
        groups |= {at: 0 for at in range(clauses) if rng.random() < 0.2}
    if seed % 3 == 2:
        groups |= {at: rng.randint(1, clauses // 3) for at in range(clauses) if rng.random() < 0.6}
    return formula_of(rows, groups)


def pigeonhole(holes, first=1):
    """One pigeon too many. It is its own MUS, and from 12 holes on only counting refutes it."""
    pigeons = [range(first + p * holes, first + (p + 1) * holes) for p in range(holes + 1)]
    clashes = [
        (-a, -b)
        for p in range(holes + 1)
        for q in range(p)
        for a, b in zip(pigeons[p], pigeons[q], strict=True)
    ]
    return [*map(tuple, pigeons), *clashes]


def hard_formula(first=1):
    """13 holes, with each binary clause split on one more variable, so that counting fails too."""
    clauses = pigeonhole(13, first)
    split = first + 14 * 13
    return [*clauses[:14], *((*clause, x) for clause in clauses[14:] for x in (split, -split))]


def random_circuit(seed):
    """Gates with some clauses missing, and constraints until they conflict; all in any order."""
    rng, rows = random.Random(seed), []
    for out in range(4, 11):
        a, b = (v * rng.choice([1, -1]) for v in rng.sample(range(1, out), 2))
        both = [(-out, a), (-out, b), (out, -a, -b)]
        differ = [(-out, a, b), (-out, -a, -b), (out, -a, b), (out, a, -b)]
        rows += [clause for clause in rng.choice([both, differ]) if rng.random() < 0.9]
    while not Brute(formula_of(rows)).unsatisfiable(range(len(rows))):
        picked = rng.sample(range(5, 11), rng.randint(1, 2))
        rows.append(tuple(v * rng.choice([1, -1]) for v in picked))
    rng.shuffle(rows)
    labels = [[None], [None, None, None, 0], range(len(rows) // 2)][seed % 3]
    groups = {at: rng.choice(labels) for at in range(len(rows))}
    return formula_of(rows, {at: label for at, label in groups.items() if label is not None})

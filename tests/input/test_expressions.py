"""PySAT's `Atom`, `And`, `Or` and the like, and other objects that are no lists of clauses."""

import random
from collections import Counter
from functools import reduce
from itertools import product
from operator import xor

import pytest
from pysat.formula import (
    CNF,
    ITE,
    PYSAT_FALSE,
    PYSAT_TRUE,
    And,
    Atom,
    Equals,
    Implies,
    Neg,
    Or,
    XOr,
)

import qxcnf
from qxcnf import build_formula, find_mus
from tests.support import satisfiable

ATOMS = [Atom(name) for name in "pqr"]
FROST, SALT = Atom("frost"), Atom("salt")
RULES = {"it freezes": FROST, "frost needs salt": FROST >> SALT, "no salt left": ~SALT}
GATES = [
    (And, 3, all),
    (Or, 2, any),
    (Neg, 1, lambda v: not v[0]),
    (Implies, 2, lambda v: v[1] or not v[0]),
    (Equals, 3, lambda v: len(set(v)) == 1),
    (XOr, 2, lambda v: reduce(xor, v)),
    (XOr, 3, lambda v: reduce(xor, v)),
    (ITE, 3, lambda v: v[1] if v[0] else v[2]),
]
ROWS = list(product([False, True], repeat=3))


def expressions(seed):
    """Some expressions that share subformulas, each with its truth table."""
    rng = random.Random(seed)
    made = [(atom, [row[at] for row in ROWS]) for at, atom in enumerate(ATOMS)]
    made += [(PYSAT_TRUE, [True] * 8), (PYSAT_FALSE, [False] * 8)]
    for _ in range(7):
        kind, arity, value = rng.choice(GATES)
        operands, tables = zip(*rng.sample(made, arity), strict=True)
        made.append((kind(*operands), [value(v) for v in zip(*tables, strict=True)]))
    return made


@pytest.mark.parametrize("seed", range(60))
def test_each_constraint_means_its_expression_alone(seed):
    made = expressions(seed)
    formula = build_formula({f"rule {at}": each for at, (each, _) in enumerate(made)})
    number = {name: variable for variable, name in formula.names.items()}
    for at, (_, table) in enumerate(made):
        own = [formula.clauses[p] for p, label in formula.groups.items() if label == f"rule {at}"]
        for row, expected in zip(ROWS, table, strict=True):
            values = [[number[n] if on else -number[n]] for n, on in zip("pqr", row, strict=True)]
            assert (() not in own and satisfiable(own + values)) == expected


def test_expressions_in_every_place():
    assert find_mus(FROST & ~FROST).groups == ("frost", "~frost")
    assert find_mus(list(RULES.values())).size == find_mus(RULES).size == 3
    assert find_mus({"all": list(RULES.values())}).groups == ("all",)
    assert find_mus(build_formula([FROST], background=~FROST)).groups == ("frost",)
    assert find_mus([FROST, ~FROST], background=FROST).groups == ("~frost",)
    assert find_mus([FROST >> SALT], assume=FROST, choose=[~SALT]).groups == ("-salt",)
    assert "frost is on" in str(qxcnf.explain(RULES))


def test_clauses_beside_expressions_keep_their_numbers():
    assert find_mus([[1], [2], Atom("fresh") & Atom("too")]).status == "satisfiable"
    assert find_mus([[-7], Atom(7)]).size == 2
    assert find_mus({"a": ~Atom(7) & ~Atom(8), "b": Or(CNF(from_clauses=[[7]]), Atom(8))}).size == 2
    both = Atom("left") & Atom("right")
    list(both | FROST)  # PySAT now has numbers for them, which clauses may use
    assert find_mus([[both.name], both | FROST, ~Atom("left")]).size == 3
    assert find_mus([[FROST.name], ~FROST]).size == 2


class Lazy:
    clauses = ()


class Opaque:
    def __iter__(self):
        return iter(())


@pytest.mark.parametrize(
    "call",
    [
        lambda: find_mus(Lazy()),
        lambda: find_mus({"a": Opaque()}),
        lambda: find_mus([Opaque()]),
        lambda: find_mus([""]),
        lambda: build_formula([[1]], background=Lazy()),
        lambda: find_mus([[1]], background=~FROST),
        lambda: find_mus([FROST], assume=FROST | SALT),
        lambda: find_mus({(1, 2): [1, 2]}),
        lambda: build_formula({"a": [[1]]}, weights={"a": "1/0"}),
    ],
)
def test_what_is_not_understood_is_refused(call):
    with pytest.raises(qxcnf.UsageError):
        call()


@pytest.mark.parametrize(
    "clauses",
    [
        dict.fromkeys([(1,), (-1,), (1,)]),
        Counter([frozenset([1]), frozenset([-1])]),
        {(1,): "because", (-1,): ["of", "this"], (2,): []},
    ],
)
def test_a_mapping_may_have_its_clauses_as_keys(clauses):
    assert find_mus(clauses).clauses == (1, 2)
    assert find_mus(build_formula([], background=clauses)).status == "background-unsatisfiable"


def test_keys_that_look_like_clauses_may_be_labels():
    assert find_mus({(1, 2): [[1]], (1, 3): [[-1]], (1, 4): []}).groups == ("1 2", "1 3")

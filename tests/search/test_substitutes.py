from qxcnf.formula.subformula import Subformula
from qxcnf.search.many.substitutes import Substitutes
from tests.naive import Brute
from tests.strategies import random_formula


def test_substitutes_imply_their_member():
    found = 0
    for seed in range(30):
        formula = random_formula(seed)
        brute, substitutes = Brute(formula), Substitutes(Subformula.of(formula))
        for member in brute.members:
            if others := substitutes.of(member):
                found += 1
                assert member not in others
                assert brute.models_of(others) == brute.models_of([*others, member])
    assert found > 100

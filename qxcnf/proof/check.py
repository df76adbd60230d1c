"""A checker for LRAT refutations (Cruz-Filipe et al., CADE 2017). It uses nothing of any solver.

A step is `ID LITERALS 0 HINTS 0`. With its literals false, each hint in turn must leave at most one
literal that is not false, which is then true, until one leaves none. `ID d IDS 0` forgets clauses.
"""

from collections.abc import Iterable, Sequence

from qxcnf.formula import Clause


class BadProof(Exception):
    """Why a proof does not refute the clauses."""


def check_proof(clauses: Sequence[Clause], lines: Iterable[tuple[int, str]]) -> None:
    """`clauses` have the ids from 1 on, and `lines` come with their numbers. Raises BadProof."""
    known, last, refuted = dict(enumerate(clauses, 1)), len(clauses), False
    for line, text in lines:
        if text[0] == "c":
            continue
        try:
            name, clause, hints = _parsed(text)
            if clause is None:
                for hint in hints:
                    known.pop(hint, None)
                continue
            if name <= last:
                raise BadProof(f"its id {name} is not above {last}")
            _check_step(clause, hints, known)
        except BadProof as fault:
            raise BadProof(f"line {line}: {fault}") from None
        known[name], last, refuted = clause, name, refuted or not clause
    if not refuted:
        raise BadProof("it never derives the empty clause")


def _parsed(text: str) -> tuple[int, Clause | None, list[int]]:
    """The id, the clause (None for a deletion) and the hints."""
    words = text.split()
    deletes = words[1:2] == ["d"]
    try:
        name, *numbers = map(int, words[:1] + words[1 + deletes :])
    except ValueError:
        raise BadProof("expected a step in LRAT's text format") from None
    if numbers[-1:] != [0] or numbers.count(0) != 2 - deletes:
        raise BadProof("expected 'ID LITERALS 0 HINTS 0' or 'ID d IDS 0'")
    if deletes:
        return name, None, numbers[:-1]
    end = numbers.index(0)
    return name, tuple(numbers[:end]), numbers[end + 1 : -1]


def _check_step(clause: Clause, hints: list[int], known: dict[int, Clause]) -> None:
    for hint in set(hints).difference(known):
        raise BadProof("RAT steps are not supported" if hint < 0 else f"there is no clause {hint}")
    false = set(clause)
    for hint in hints:
        left = set(known[hint]) - false
        if not left:
            return
        if len(left) > 1:
            raise BadProof(f"clause {hint} is not a unit there")
        false.add(-left.pop())
    raise BadProof("its hints reach no conflict")

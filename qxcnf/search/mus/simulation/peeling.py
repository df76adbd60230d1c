"""Reading clauses as a circuit: an order of the variables from inputs to outputs.

The clauses that define a variable never pull it both ways at once: each one that holds it clashes
on some other variable with each one that holds its negation. So a variable with no other clauses is
an output. Peel it off with its clauses, and what it read may be an output in turn. This needs no
patterns of gates and no help from the numbering. Nothing rests on the order being right.
Peeling the trimmed clauses gives a better order than the whole formula or the numbering does.
"""

from heapq import heappop, heappush
from itertools import count

from qxcnf.formula.subformula import Subformula

# The share of variables whose place in the circuit may be guessed. Higher simulates formulas that
# are less like a circuit.
PEELING_GUESSES = 0.3
# The most pairs of clashing clauses counted to rank a guess. Higher orders better, and slower.
PEELING_PULLS = 8
# The most pairs of clauses compared for one variable. Higher orders better, and slower.
PEELING_PAIRS = 1000


def inputs_first(part: Subformula) -> list[int] | None:
    """All variables, or None if the clauses are too little like a circuit."""
    peeling = _Peeling(part)
    guesses = PEELING_GUESSES * part.variables
    while peeling.peel_outputs():
        guesses -= 1
        if guesses < 0:
            return None
        peeling.peel_likeliest()
    return peeling.order[::-1]


class _Peeling:
    def __init__(self, part: Subformula) -> None:
        self.order: list[int] = []
        self._clauses = part.clauses
        self._left: list[set[int]] = [set() for _ in range(2 * part.variables + 1)]
        for position, clause in enumerate(part.clauses):
            if len(clause) > 1:  # a unit checks, and defines nothing
                for literal in clause:
                    self._left[literal].add(position)
        self._unpeeled = set(range(1, part.variables + 1))
        self._touched = set(self._unpeeled)  # since they were last tested
        self._unranked: set[int] = set()
        self._ranking: list[tuple[int, int, int]] = []
        self._clock = count()

    def peel_outputs(self) -> bool:
        """Peel off every output that shows. Returns whether any variable is left."""
        while self._touched:
            wave = sorted(self._touched & self._unpeeled)
            self._touched = set()
            for variable in wave:
                if self._pulls(variable, 1):
                    self._unranked.add(variable)
                else:
                    self._peel(variable)
        return bool(self._unpeeled)

    def peel_likeliest(self) -> None:
        for variable in sorted(self._unranked & self._unpeeled):
            pulls = self._pulls(variable, PEELING_PULLS)
            heappush(self._ranking, (pulls, next(self._clock), variable))
        self._unranked.clear()
        while True:
            _, _, variable = heappop(self._ranking)
            if variable in self._unpeeled:
                self._peel(variable)
                return

    def _pulls(self, variable: int, most: int) -> int:
        """The pairs of its clauses that can pull it both ways, counted up to `most`."""
        clauses = self._clauses
        pulls = 0
        fewer = self._left[variable]
        more = self._left[-variable]
        if len(fewer) > len(more):
            fewer, more = more, fewer
        if len(fewer) * len(more) > PEELING_PAIRS and len(fewer) > 1:
            return most
        for one in fewer:
            clashes = {-literal for literal in clauses[one]}.intersection
            for other in more:
                if len(clashes(clauses[other])) < 2:
                    pulls += 1
                    if pulls == most:
                        return most
        return pulls

    def _peel(self, variable: int) -> None:
        left = self._left
        touch = self._touched.add
        self.order.append(variable)
        self._unpeeled.remove(variable)
        for position in left[variable] | left[-variable]:
            for literal in self._clauses[position]:
                left[literal].discard(position)
                touch(abs(literal))

"""The members that the assumptions break, each with its rule and the values that break it."""

from collections.abc import Mapping

from qxcnf.answers.reason import Cardinality, Reading
from qxcnf.formula.constraints import Clause, Constraint, Expression
from qxcnf.formula.formula import Formula
from qxcnf.formula.labels import Labels, is_hidden_in_reasons
from qxcnf.formula.linear import Linear
from qxcnf.formula.patterns import alike, by_kind
from qxcnf.report.clauses import comment_above, located
from qxcnf.report.explain.rules import MAX_NAMES, Wording, surplus
from qxcnf.report.members import member_name
from qxcnf.report.terminal import Block, Row, words_of
from qxcnf.support.messages import counted, listed

MAX_CLAUSES = 20  # of one group


def broken_headline(formula: Formula, members: list[int]) -> str:
    total = counted(formula.size, formula.noun)
    has_background = len(formula.background) > len(formula.content.assumed)
    given = ", given the background" if has_background else ""
    return f"The assumptions break {len(members)} of the {total}{given}."


def broken_blocks(
    formula: Formula, members: list[int], readings: Mapping[int, Reading]
) -> list[Block]:
    """Groups in one block, and single clauses in a block for each heading."""
    breach = _Breach(formula)
    labels = Labels(formula)
    rows_under: dict[str, list[Row]] = {}
    for member in sorted(members):
        first = formula.first_position(member)
        if formula.label(member) is None:
            heading = comment_above(formula, first)
            rows = rows_under.setdefault(heading and f'Under "{heading}":', [])
            rows.append(Row(located(formula, first), words_of(breach.at(first))))
        else:
            name = f'"{member_name(formula, member, labels)}"'
            rows_under.setdefault("", []).extend(
                breach.of_group(member, name, readings.get(member))
            )
    return [Block(text, rows) for text, rows in rows_under.items()]


class _Breach:
    def __init__(self, formula: Formula) -> None:
        self._formula = formula
        self._words = Wording(formula)
        self._true = set(filter(None, map(formula.literal_at, formula.content.assumed)))

    def of_group(self, member: int, name: str, reading: Reading | None) -> list[Row]:
        """Its false constraints. If it fails through helpers, what it was read back to say."""
        formula = self._formula
        positions = formula.positions([member])
        place = located(formula, positions[0])
        is_expression = isinstance(formula.constraints[positions[0]], Expression)
        if is_expression or positions[0] in formula.provenance.texts:
            text = self._words.as_written(positions)
            if positions[0] not in formula.provenance.unlabelled:
                text = f"{name}: {text}"
            return [Row(place, words_of(text + self._but_for(positions)))]
        falsified = [at for at in positions if self._is_false(formula.constraints[at])]
        if len(positions) == 1:
            return [Row(place, words_of(f"{name}: {self.at(positions[0])}"))]
        if not falsified:
            return [Row(place, words_of(self._as_read(member, name, reading)))]
        rows = [Row(place, f"{name}, in {counted(len(falsified), 'clause')}:".split())]
        for position in falsified[:MAX_CLAUSES]:
            rows.append(Row(f"  {located(formula, position)}", words_of(self.at(position))))
        if len(falsified) > MAX_CLAUSES:
            rows.append(Row("", [f"and {len(falsified) - MAX_CLAUSES} more"]))
        return rows

    def at(self, position: int) -> str:
        """The clause or the inequality at a position, and what breaks it."""
        statement = self._formula.constraints[position]
        if isinstance(statement, Expression):
            return self._words.statement(statement) + self._but_for([position])
        if isinstance(statement, Linear):
            return self._words.linear(statement) + self._but_the_total(statement)
        return self._rule(statement) + self._but([-literal for literal in statement])

    def _as_read(self, member: int, name: str, reading: Reading | None) -> str:
        statement = reading.statement if reading else None
        if isinstance(statement, Cardinality):
            on = [literal for literal in statement.literals if literal in self._true]
            off = [-literal for literal in statement.literals]
            values = self._but(on if len(on) > statement.most else off)
            return f"{name}: {self._words.count(*statement)}{values}"
        if isinstance(statement, Linear):
            return f"{name}: {self._words.linear(statement)}{self._but_the_total(statement)}"
        if statement is not None:
            return f"{name}: {self._rule(statement)}{self._but([-x for x in statement])}"
        seen = self._seen_by(self._formula.positions([member]))
        return f"{name}: {self._words.facts(seen, hidden=surplus(seen))}" if seen else name

    def _but(self, literals: list[int]) -> str:
        """Those of the literals that are assumed."""
        assumed = sorted(self._true.intersection(literals), key=abs)
        return f", but {self._words.facts(assumed, hidden=surplus(assumed))}" if assumed else ""

    def _but_the_total(self, written: Linear) -> str:
        literals, coefficients, _, _ = written.as_people_say_it()
        if not self._is_false(written):  # the background takes part
            return self._but([*literals, *(-literal for literal in literals)])
        terms = [(c, x) for c, x in zip(coefficients, literals, strict=True) if x in self._true]
        unknown = sum(x not in self._true and -x not in self._true for x in literals)
        rest = f", with {counted(unknown, 'term')} not given" if unknown else ""
        if not terms:
            return f", but none of its terms is true{rest}"
        total = sum(coefficient for coefficient, _ in terms)
        return f", but its true terms are {self._words.terms(terms, 2 * MAX_NAMES)} = {total}{rest}"

    def _but_for(self, positions: list[int]) -> str:
        """The assumptions that bear on some expressions."""
        formula = self._formula
        own = formula.variables_at(positions)
        assumed = (formula.non_clauses.get(position) for position in formula.content.assumed)
        texts = [
            self._words.statement(each)
            for each in assumed
            if isinstance(each, Expression) and not own.isdisjoint(each.variables)
        ]
        if seen := self._seen_by(positions):
            texts.append(self._words.facts(seen, hidden=surplus(seen)))
        return f", but {listed(texts, 'and')}" if texts else ""

    def _seen_by(self, positions: list[int]) -> list[int]:
        """The user's own assumed variables in some clauses: the true ones, or else the false."""
        formula = self._formula
        variables = formula.variables_at(positions)
        own = {variable for variable in variables if not is_hidden_in_reasons(formula, variable)}
        return sorted(own & self._true) or sorted((x for x in self._true if -x in own), key=abs)

    def _is_false(self, statement: Constraint) -> bool:
        """Whether the assumed literals of the user's own variables are enough to break it."""
        true = self._true
        if isinstance(statement, Expression):
            return False
        if not isinstance(statement, Linear):
            is_own = not any(is_hidden_in_reasons(self._formula, abs(x)) for x in statement)
            return is_own and all(-literal in true for literal in statement)
        return any(
            sum(weight for x, weight in zip(literals, weights, strict=True) if x in true) > limit
            for literals, weights, limit in statement.normalised()
        )

    def _rule(self, clause: Clause) -> str:
        """Many alternatives of one kind are folded, so that the clause takes one line."""
        names = [self._words.name(literal) for literal in clause if literal > 0]
        if len(names) == len(clause) > MAX_NAMES and len(by_kind(names)) == 1:
            return f"one of {len(names)} {alike(names)} must be {self._words.on}"
        return self._words.rule(clause)

"""A reason over CPMpy's variables, in words."""

from collections.abc import Callable, Sequence

from qxcnf.answers.constraint import Constraint
from qxcnf.answers.integers import BoundStep, IntegerReason, Limit, LinearSum
from qxcnf.formula.patterns import exact_pattern
from qxcnf.report.blocks import Block, Row
from qxcnf.report.explain.rules import MAX_NAMES, RELATIONS, cited_steps
from qxcnf.report.terms import sum_words
from qxcnf.support.messages import capitalised, counted, listed, printable

Namer = Callable[[Sequence[Constraint]], str]


def integer_blocks(
    reason: IntegerReason, name: Namer, conclusion: str, most_steps: int | None
) -> list[Block]:
    """`conclusion` ends the last sentence. Without `most_steps`, nothing is left out."""
    blocks = []
    if reason.steps:
        blocks.append(Block(rows=_step_rows(reason.steps, name, conclusion, most_steps)))
    if reason.sum:
        blocks.append(Block(_sum(reason.sum, name, conclusion, is_brief=most_steps is not None)))
    if reason.domains:
        noun = "a domain" if len(reason.domains) == 1 else "domains"
        blocks.append(
            Block(f"The conflict rests on {noun}: {_limits(reason.domains, most_steps)}.")
        )
    return blocks


def _step_rows(
    steps: Sequence[BoundStep], name: Namer, conclusion: str, most: int | None
) -> list[Row]:
    numbers = {limit: number for number, step in enumerate(steps, 1) for limit in step.limits}
    left_out = range(0)
    if most is not None and len(steps) > most + 2:
        left_out = range(most // 2 + 1, len(steps) - most // 2)
    rows = []
    for number, step in enumerate(steps, 1):
        if number in left_out:
            if number == left_out.start:
                rows.append(Row("...", counted(len(left_out), "more step").split()))
            continue
        cited = cited_steps({numbers[x] for x in step.premises if numbers[x] not in left_out})
        if unshown := [x for x in step.premises if numbers[x] in left_out]:
            cited.append(f"that {_limits(unshown, most)}")
        given = f"Given {listed(cited, 'and')}, " if cited else ""
        is_one = len(step.constraints) == 1
        if step.limits:
            claim = f"{'means' if is_one else 'mean'} that {_limits(step.limits, most)}"
        else:
            claim = f"cannot {'' if is_one else 'all '}hold{conclusion}"
        sentence = capitalised(f"{given}{name(step.constraints)} {claim}.")
        rows.append(Row(f"{number}.", sentence.split()))
    return rows


def _limits(limits: Sequence[Limit], most: int | None) -> str:
    """Variables with the same limit stand together, as a pattern where one is exact."""
    alike: dict[str, list[str]] = {}
    for limit in limits:
        value = f"{RELATIONS[limit.relation]} {limit.value}"
        if limit.is_boolean:
            value = "true" if limit.relation == ">=" else "false"
        alike.setdefault(value, []).append(printable(limit.name))
    phrases = []
    for value, names in alike.items():
        pattern = exact_pattern(names) if len(names) > 2 else None
        if pattern:
            phrases.append(f"each of {pattern} is {value}")
        else:
            phrases += (f"{name} is {value}" for name in names)
    if most is not None and len(phrases) > MAX_NAMES:
        phrases[2:] = [f"{len(phrases) - 2} more such bounds hold"]
    return listed(phrases, "and")


def _sum(total: LinearSum, name: Namer, conclusion: str, is_brief: bool) -> str:
    terms = [(coefficient, printable(variable)) for coefficient, variable in total.terms]
    words = " ".join(sum_words(terms, total.constant, MAX_NAMES if is_brief else None))
    opposite = "at least" if total.relation == "<=" else "at most"
    opening = "Added up, some of them several times," if total.has_multipliers else "Added up,"
    gives = "gives" if len(total.others) == 1 else "give"
    verb = "allow" if total.relation == "<=" else "ask"
    verb += "s" * (len(total.opposed) == 1) + " for" * (verb == "ask")
    return (
        f"{opening} {name(total.others)} {gives} that {words} is {opposite} {total.forced}. "
        f"But {name(total.opposed)} {verb} {RELATIONS[total.relation]} {total.allowed}{conclusion}."
    )

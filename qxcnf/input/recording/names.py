"""The script's names for its variables, from all that may number them.

A list of durations looks like a table of variables. So a source counts only if the script negates
its numbers, or if they are a good part of the formula's.
"""

from collections.abc import Mapping

from qxcnf.formula.naming import Naming
from qxcnf.input.recording.members import Turns, pairs_of, statement_of
from qxcnf.recorder.data import Names

MIN_RUN = 4  # neighbouring numbers that make a table of variables by themselves
_RANKS = {"pool": 0, "function": 1, "container": 2}


def naming_from(
    sources: list[Names],
    turns: Turns,
    users: Mapping[int, set[str]],
    helpers: Mapping[int, list[str]],
) -> Naming:
    """`users` has the statements that use each variable, and `helpers` those that make it up."""
    own = {v for v, places in users.items() if not places.issubset(helpers.get(v, ()))}
    meanings: dict[int, dict[object, str]] = {}  # names that differ only in order are one
    defined_at: dict[str, str] = {}
    numbered: set[int] = set()  # by a source that makes its numbers
    for source in sorted(sources, key=lambda each: (_RANKS[each.source], -len(each.entries))):
        if not _is_current(source, turns) or not _is_credible(source, own, meanings):
            continue
        makes_numbers = source.is_computed or source.source == "pool"
        place = turns.place(statement_of(turns.sites[source.site])) if source.site else ""
        taken = meanings.keys() - numbered if makes_numbers else set(meanings)
        for number, name, indices in source.entries:
            is_first = number not in meanings
            if number in users and number not in taken and (is_first or makes_numbers):
                key = (name.partition("[")[0].partition("(")[0], indices) if indices else name
                meanings.setdefault(number, {}).setdefault(key, name)
                defined_at[name] = place
        if makes_numbers:
            numbered.update(number for number, _, _ in source.entries if number not in taken)
    has_names = bool(meanings)
    names = {}
    clashes: list[tuple[int, str]] = []
    for variable in sorted(users):
        called = list(meanings.get(variable, {}).values())
        if variable in helpers and (called or variable in own):
            others = sorted(users[variable].difference(helpers[variable]))
            called = called or [f"a variable of {others[0]}"]
            called += (f"a helper of {place}" for place in dict.fromkeys(helpers[variable]))
        if len(called) > 1:
            places = map(defined_at.get, called)
            for name, where in zip(called, places, strict=True):
                clashes.append((variable, f"{name} of {where}" if where else name))
        if len(called) == 1:
            names[variable] = called[0]
        elif called or (variable in own and (len(users[variable]) > 1 or not has_names)):
            names[variable] = f"x{variable}"  # without a name, it would pass for a helper
    return Naming(names, clashes, declared_helpers=frozenset(users.keys() - names.keys()))


def _is_current(source: Names, turns: Turns) -> bool:
    """Whether numbers that have changed were given for this formula, and for all of it."""
    if source.renewed_in is None:
        return True
    pairs = pairs_of(source.renewed_in)
    if source.source == "function":  # it changes in some inner loop, which says nothing
        outer = {name for name, _ in turns.common}
        pairs = [(name, value) for name, value in pairs if name in outer]
    if pairs or len(source.renewed_in) == 1:
        return turns.common.issuperset(pairs)
    outermost = {statement_of(turns.sites[turn[0][0]]) for turn in turns.used}
    return statement_of(turns.sites[source.renewed_in[0][0]]) in outermost


def _is_credible(source: Names, own: set[int], named: Mapping[int, object]) -> bool:
    numbers = {number for number, _, _ in source.entries}
    used = numbers & own
    if source.source == "pool" or not used:
        return bool(used)
    is_one_to_one = len(numbers) == len(source.entries)
    if not (is_one_to_one or source.is_computed or source.is_negated):
        return False
    if source.is_negated:
        return source.source == "function" or 2 * len(used) >= len(numbers)
    is_run = MIN_RUN <= len(numbers) == max(numbers) - min(numbers) + 1
    is_a_new_run = is_run and used == numbers and numbers.isdisjoint(named)
    return 2 * len(used) > max(len(own), len(numbers)) or (is_a_new_run and source.is_computed)

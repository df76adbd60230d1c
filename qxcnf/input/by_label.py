"""What a caller says about the members of a formula: their weights, kinds and origins."""

import operator
import os
from collections.abc import Iterable, Mapping
from typing import Any

from qxcnf.errors import UsageError
from qxcnf.formula.cpmpy.trees import is_from_cpmpy
from qxcnf.formula.formula import Formula
from qxcnf.formula.labels import nearest
from qxcnf.formula.provenance import Origin
from qxcnf.input.foreign import package_of
from qxcnf.input.names.objects import readable
from qxcnf.input.objects import exact_weight, has_labels, label_for


def with_weights(formula: Formula, constraints: Any, weights: Any) -> Formula:
    """A member's weight stands on its first constraint. Plain clauses go by index, or in order."""
    if not isinstance(weights, Mapping):
        in_order = list(weights) if isinstance(weights, Iterable) else []
        if has_labels(constraints) or len(in_order) != formula.size:
            raise UsageError(
                "weights is a mapping from label to weight, or a weight for each clause"
            )
        firsts = map(formula.first_position, range(formula.size))
        keys = (formula.groups.get(position, position + 1) for position in firsts)
        weights = dict(zip(keys, in_order, strict=True))
    for key, weight in weights.items():
        if exact_weight(weight) < 0:
            raise UsageError(f"weights[{key!r}] is a number from 0 up, not {weight!r}")
    placed = by_position(formula, constraints, weights, "weights")
    return formula.with_content(weights={at: exact_weight(weight) for at, weight in placed.items()})


def with_kinds(formula: Formula, constraints: Any, kinds: Any) -> Formula:
    placed = by_position(formula, constraints, kinds, "kinds")
    given = {position: readable(kind, " ") for position, kind in placed.items()}
    return formula.with_provenance(kinds={**formula.provenance.kinds, **given})


def with_origins(formula: Formula, constraints: Any, origins: Any) -> Formula:
    given = {}
    for position, origin in by_position(formula, constraints, origins, "origins").items():
        try:
            file, line = origin
            given[position] = Origin(os.fsdecode(file), operator.index(line))
        except (TypeError, ValueError):
            raise UsageError(f"origins: expected a file and a line, not {origin!r}") from None
    return formula.with_provenance(origins=given)


def by_position(formula: Formula, constraints: Any, table: Any, keyword: str) -> dict[int, Any]:
    """A table by label, by index or by expression, under the first position of each member."""
    if not isinstance(table, Mapping):
        raise UsageError(f"{keyword} is a mapping whose keys are labels")
    firsts = list(map(formula.first_position, range(formula.size)))
    by_label = {formula.groups.get(position, position + 1): position for position in firsts}
    by_identity = {id(formula.provenance.objects[position]): position for position in firsts}
    placed = {}
    for key, value in table.items():
        if package_of(key) == "ortools" and getattr(key, "index", None) in firsts:
            placed[key.index] = value
        elif is_from_cpmpy(key) and id(key) in by_identity:
            placed[by_identity[id(key)]] = value
        elif label_for(key) in by_label:
            placed[by_label[label_for(key)]] = value
        elif not (isinstance(constraints, Mapping) and key in constraints):  # else it has no clause
            hint = nearest(str(label_for(key)), map(str, by_label))
            raise UsageError(f"{keyword}: no constraint has the label {key!r}{hint}")
    return placed

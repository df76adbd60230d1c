"""The Python interface: functions that make and save a formula, and one for each question."""

from qxcnf.api.formulas import build_formula, read_formula, write_formula
from qxcnf.api.questions import (
    enumerate_sets,
    explain,
    explain_all,
    explain_redundant,
    find_forced,
    find_mcs,
    find_mus,
    find_redundant,
    repair_choices,
    verify_answer,
)
from qxcnf.derivation import Explanation, Step
from qxcnf.run.enumeration import Enumeration

__all__ = [
    "Enumeration",
    "Explanation",
    "Step",
    "build_formula",
    "enumerate_sets",
    "explain",
    "explain_all",
    "explain_redundant",
    "find_forced",
    "find_mcs",
    "find_mus",
    "find_redundant",
    "read_formula",
    "repair_choices",
    "verify_answer",
    "write_formula",
]

"""The techniques of mode `fast`, each of which can be switched off to measure what it gains."""

from enum import Enum


class Technique(Enum):
    ONE_SOLVER = "one-solver"
    KINDS = "kinds"
    TRIMMING = "trimming"
    COUNTING = "counting"
    SIMULATION = "simulation"
    SWEEPING = "sweeping"
    HITTING_SETS = "hitting-sets"
    ROTATION = "rotation"
    DENSE_FLIPS = "dense-flips"
    CANDIDATE_ORDER = "candidate-order"


TECHNIQUES = tuple(technique.value for technique in Technique)
# Techniques before 0.2.0, whose names `--without` still takes.
FORMER_TECHNIQUES = ("implied", "batches", "redundancy-removal")

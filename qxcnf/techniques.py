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
    IMPLIED = "implied"
    BATCHES = "batches"
    ROTATION = "rotation"
    DENSE_FLIPS = "dense-flips"
    REDUNDANCY_REMOVAL = "redundancy-removal"
    CANDIDATE_ORDER = "candidate-order"


TECHNIQUES = tuple(technique.value for technique in Technique)

"""python -m benchmarks.switches NAME[,NAME...] ARGUMENTS: qxcnf with some techniques switched off.

A switch replaces a function or a tuning constant in this process. It reaches the search only where
that is forked, which means on Linux.
"""

import math
import sys
from contextlib import nullcontext

from qxcnf import tuning
from qxcnf.cli.main import entry
from qxcnf.sat import proof
from qxcnf.search import mus
from qxcnf.shrink import implied, predicates, sweep, trim
from qxcnf.state.usage import Usage


def _skip(*_):
    return False


def _no_proof(_state):
    raise proof.NoProof("switched off")


def _no_rotation(state, member, *_):
    state.working.mark_necessary(member)
    return [member]


def _file_order(part):
    return list(part.clauses_of)


# Each switch: what it replaces, as (owner, attribute, replacement).
SWITCHES = {
    "nothing": [],
    "direct": [(mus, "settle_directly", _skip)],
    "proofs": [(trim, "_by_proofs", _no_proof)],
    "simulation": [(mus, "simulate", _skip)],
    "sweeping": [(mus, "sweep", _skip)],
    "implied": [(mus, "drop_implied", _skip)],
    "batches": [(mus, "settle_in_batches", _skip)],
    "rotation": [(module, "rotate", _no_rotation) for module in (implied, predicates, sweep)],
    "redundancy-removal": [(tuning, "NEGATED_CLAUSES", 0)],
    "candidate-order": [(Usage, "most_used_first", lambda _, members: members)],
    "neighbours-first": [(module, "neighbours_first", _file_order) for module in (implied, sweep)],
    "second-prover": [(tuning, "FOR_OTHER_PROOFS", tuning.FOR_PROOFS)],
    "trivial-attempt": [(tuning, "TRIVIAL_CONFLICTS", 0), (tuning, "TRIVIAL_CLAUSES", math.inf)],
    "small-formulas": [(tuning, "SMALL_FORMULA", 0)],
    "trim-discount": [(tuning, "TRIM_DISCOUNT", 1)],
    "buffering": [(proof, "buffered", nullcontext)],
    "idle-steps": [(tuning, "IDLE_STEPS", 0), (tuning, "CLAUSES_PER_IDLE_STEP", math.inf)],
    "idle-scan-cost": [(tuning, "LONGEST_SCAN", 0)],
    "idle-savings": [(tuning, "IDLE_SAVINGS", 0)],
    "unrotated-models": [(tuning, "CLAUSES_PER_MEMBER", math.inf)],
    "dense-flips": [(tuning, "DENSE_BITS", 0)],
    "easy-solver": [(tuning, "EASY_REFUTATION", 0)],
    "fresh-starts": [(tuning, "HARD_CONFLICTS", tuning.MAX_CONFLICTS // 2)],
    "last-batch": [(tuning, "LAST_BATCH", 1)],
    "sparse-members": [(tuning, "SPARSE_MEMBERS", 1 << 60)],
    "simulation-tries": [(tuning, "SIMULATION_TRIES", 1)],
    "simulation-sieves": [(tuning, "SIMULATION_RAREST", 1)],
    "call-yield": [(tuning, "CALL_YIELD", math.inf)],
    "peeling-pulls": [(tuning, "PEELING_PULLS", 1)],
    "implied-threshold": [(tuning, "HARD_REFUTATION", 0)],
}


def switch_off(name, replace=setattr):
    for owner, attribute, replacement in SWITCHES[name]:
        getattr(owner, attribute)  # a switch must not outlive what it replaces
        replace(owner, attribute, replacement)


if __name__ == "__main__":
    for switch in sys.argv.pop(1).split(","):
        switch_off(switch)
    entry()

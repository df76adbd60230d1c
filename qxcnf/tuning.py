"""The settings of the solvers, and the tuning constants that several files share.

Any other stands in its own file. None can make an answer wrong. Work is counted in conflicts,
propagations, clauses or steps, never in seconds, so that a run repeats on every machine.
"""

from typing import NamedTuple


class Backend(NamedTuple):
    """A solver by its PySAT name, with the options that differ from its defaults."""

    name: str
    options: dict[str, int]


# --- Solvers under `--solver auto` ---

# CaDiCaL's options for many short calls. Its defaults suit one long call.
INCREMENTAL = {"lucky": 0, "walk": 0, "rephase": 0, "stabilize": 0, "chrono": 0, "shrink": 0}
# CaDiCaL's options for a proof with a small core: few simplifications.
_SMALL_CORE = dict.fromkeys(["chrono", "shrink", "vivify", "probe", "ternary", "transred"], 0)

# The same for a formula that is known to be unsatisfiable: no search for models either.
_ONE_REFUTATION = {**_SMALL_CORE, "lucky": 0, "walk": 0, "stabilize": 0}
# CaDiCaL's stable mode: few restarts and slowly changing scores, on the clauses as they are.
_STABLE = {"stabilize": 1, "stabilizeonly": 1, "inprocessing": 0}

# Answers easy tests. Its calls start fastest, but a hard refutation can take 100 times as long.
FOR_EASY_CALLS = Backend("minisat22", {})
# Answers hard tests. It refutes well, and each call has a higher fixed cost.
FOR_REFUTING = Backend("cadical195", INCREMENTAL)
# Takes over a test on which FOR_REFUTING passed its budget, with another search strategy.
FOR_RETRYING = Backend("cadical195", {**INCREMENTAL, "rephase": 1, "stabilize": 1})
# Answers hard tests on formulas of up to SMALL_FORMULA clauses.
FOR_SMALL_REFUTING = Backend("cadical195", {**INCREMENTAL, **_STABLE})
# Finds the models of sweeps and hitting sets. Without inprocessing, no simplification is undone for
# each model.
FOR_SWEEPING = Backend("cadical300", {**INCREMENTAL, "inprocessing": 0})
# Finds correction sets. It keeps the phases that it is given, and refutes less well.
FOR_CORRECTING = Backend("glucose4", {})
# RC2's options where there is a background: they spend solver calls on smaller cores.
FOR_MAXSAT = {"exhaust": True, "minz": True}
# Writes the first proof of trimming. It also searches for models, since the formula may have one.
FOR_FIRST_PROOF = Backend("cadical300", {**_SMALL_CORE, "sweep": 0})

# Writes the later proofs that trimming reads. Its time varies least between formulas.
FOR_PROOFS = Backend("cadical195", _ONE_REFUTATION)
# Writes the proof in every other round of trimming. It finds other cores, but can take far longer.
FOR_OTHER_PROOFS = Backend("cadical300", {**_ONE_REFUTATION, "sweep": 0})
# Is tried first for a proof of a formula of up to SMALL_FORMULA clauses.
FOR_SMALL_PROOFS = Backend("cadical195", {**_ONE_REFUTATION, **_STABLE})
# Writes the proofs that become reasons. Without inprocessing it is slower, and its lemmas plainer.
FOR_REASONS = Backend("cadical195", {**_ONE_REFUTATION, "inprocessing": 0})
# Answers one call, where a model is as likely as a refutation.
FOR_ONE_CALL = Backend("cadical195", {})
# Proves the bounds of counting.
FOR_BOUNDS = Backend("cadical195", _ONE_REFUTATION)
# The most conflicts that one call may be given. A budget must fit in a C int.
MAX_CONFLICTS = 1 << 30

# --- CP-SAT. Its work is in deterministic seconds, which it counts and does not measure. ---

# Conflicts for one value of a kind's bound, and the most values that are tried.
INTEGER_AMOUNT_CONFLICTS = 20_000
INTEGER_AMOUNT_TRIES = 130

# --- Trimming ---

# A round must remove one clause for this many conflicts, or it is the last. Higher means more
# rounds, and fewer tests for QuickXPlain.
TRIM_CONFLICTS = 150
# Conflicts that a later round gets however easy the earlier ones were. Higher waits longer on a
# core that is hard to refute, before the lemmas of its proof are checked.
ROUND_CONFLICTS = 12_000
# The most clauses for which stable mode goes first. Higher helps random and crafted formulas, and
# slows down circuits.
SMALL_FORMULA = 1000

# --- Counting ---
# Conflicts of one call after which counting starts. Higher spares more formulas the search for
# bounds, and answers a shortage later.
COUNTING_CONFLICTS = 5000

# Propagations for guessing and proving all the bounds of a formula.
COUNTING_WORK = 200_000_000
# What starting a solver call costs, in propagations. Higher makes fewer guesses.
SOLVE_COST = 30

# --- Counting's linear program ---

# How far apart two of its values may be, and still count as equal.
TOLERANCE = 1e-5
# The share of a ray's largest entry below which an entry is taken for 0.
RAY_NOISE = 1e-9

# Conflicts in the solver's first turn, after the first search for a point. Higher wastes more
# where there is no model.
FIRST_TURN = 500
# The factor by which the turns of both grow. Higher means fewer of them.
TURN_GROWTH = 8
# Conflicts for the first try at a witness within a shortage. Higher leaves fewer to QuickXPlain,
# and delays a reason whose sum cannot be shown minimal.
WITNESS_CONFLICTS = 2000

# --- Fault simulation ---

# Assignments simulated in one round. Higher means fewer rounds, on longer integers.
SIMULATION_LANES = 5000
# The most lanes times variables, in bits. Higher lets large circuits use more lanes and memory.
SIMULATION_BITS = 1 << 29

# --- Sweeping ---

# Members with a selector in one solver, here and in the search for redundant members. Higher means
# fewer loadings, and longer lemmas and models.
SWEEP_WINDOW = 800
# The most conflicts for one call. Higher leaves fewer members to QuickXPlain, and wastes more on
# the last call of a window, which finds nothing.
SWEEP_CONFLICTS = 5000

# --- Rotation. An idle step passes through a member that is already known to be necessary. ---

# Idle steps earned by finding a new member behind known ones. Higher means longer walks.
IDLE_STEPS = 4

# --- Hitting sets ---

# Conflicts for a call that makes the first correction set of a batch smaller. Higher means fewer
# sets, and more work on each.
HITTING_CONFLICTS = 5

# --- QuickXPlain's tests. Under `auto`, a call past its budget starts again on another solver. ---

# Conflicts of one refutation up to which FOR_EASY_CALLS goes first. Higher gives it harder
# formulas.
EASY_REFUTATION = 1500
# Conflicts that CaDiCaL gets for one call. Higher keeps its lemmas longer, also on a bad course.
HARD_CONFLICTS = 50_000

# --- Other questions ---

# Satisfiable seeds after which the enumeration gives up a base. Higher finds more of its MUSes, and
# spends longer in one that has few left.
BASE_MISSES = 300
# Conflicts for one call that only adds to a text for people: whether the rest is satisfiable, or a
# constraint forces a fact. Higher says "not known" less often, and waits longer.
TEXT_CONFLICTS = 10_000
# Propagations for one search of such calls. Higher completes more of them.
TEXT_WORK = 5_000_000

# Independent parts of a formula are joined until they have this many clauses. Higher starts fewer
# solvers, and makes each conflict in a part cost more.
PART_CLAUSES = 200
# Unit propagation that finds nothing ends after as much work as this many passes over the formula.
# Higher finds more that is redundant or exclusive that way, and wastes more on long chains.
FUTILE_PASSES = 50

# --- Reasons ---

# The most kinds of constraint in a sum whose amounts are sought.
AMOUNT_KINDS = 8
# The most kinds of constraint in a conflict that are read back, or tried for dropping.
READ_KINDS = 16

# Up to this many literals, every assignment is tried to show that a count is all that is said.
READ_ALL_ASSIGNMENTS = 8
# Propagations for the bounds of such a sum. Higher finds it behind larger counters.
SUM_WORK = 5_000_000
# Conflicts for a call that reads a constraint back. Higher reads encodings that propagate less.
READ_CONFLICTS = 1000

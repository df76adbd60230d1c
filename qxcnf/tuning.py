"""Every tuning constant: what it limits, in which unit, and what more of it does.

None can make an answer wrong. Work is counted in conflicts, propagations, clauses or steps, never
in seconds, so that a run repeats on every machine.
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

# --- Encoding linear constraints ---

# The most clauses in an encoding that propagates well, before adders take its place. Higher refutes
# more formulas with large weights, in more memory.
ENCODING_CLAUSES = 30_000
# The same for each term, which counts for long constraints.
ENCODING_CLAUSES_PER_TERM = 100

# The most clauses in all such encodings of a formula. Past it, the largest give way to adders.
ALL_ENCODING_CLAUSES = 3_000_000

# The clauses that are aimed for then. Higher keeps more encodings that propagate well.
COMPACT_ENCODING_CLAUSES = 1_000_000

# Encodings that are kept, for further constraints of the same shape. Higher takes more memory.
KEPT_ENCODINGS = 256

# --- CP-SAT. Its work is in deterministic seconds, which it counts and does not measure. ---

# The settings that take turns. The second, with a stronger linear relaxation, refutes shortages.
CP_SAT_SETTINGS: tuple[dict[str, object], ...] = ({}, {"linearization_level": 2})

# The first turn of each setting. Higher restarts fewer easy solves, and delays the other setting.
CP_SAT_FIRST_TURN = 0.05

# The factor by which those turns grow.
CP_SAT_TURN_GROWTH = 3

# What starting a solve costs, beside the work that CP-SAT counts.
CP_SAT_CALL_COST = 0.001

# The conflicts of a SAT solver that a second stands for, in the budgets of a search.
CP_SAT_CONFLICTS_PER_SECOND = 20_000

# The propagations that each of those conflicts stands for.
CP_SAT_PROPAGATIONS = 200

# Seconds for the steps of a reason. Higher finds longer chains of bounds.
BOUND_STEP_SECONDS = 1.0

# Seconds for one solve of such a step.
BOUND_CALL_SECONDS = 0.2

# The most times that each constraint is asked for bounds, on average.
BOUND_VISITS = 8

# Seconds for one test of whether a conflict needs some domains.
DOMAIN_SECONDS = 0.3

# Such a test moves the end of a domain by this many times the largest number in the conflict.
DOMAIN_WIDENING = 4

# Past this many integers, the domains of an array are tested together.
SINGLE_DOMAINS = 6

# Conflicts for one value of a kind's bound, and the most values that are tried.
INTEGER_AMOUNT_CONFLICTS = 20_000
INTEGER_AMOUNT_TRIES = 130

# --- Large formulas ---

# From this many bytes of input, a search for one MUS keeps the clauses packed until it has a core.
# Higher takes more memory, and lower unpacks more formulas that trimming hardly shrinks.
PACKED_BYTES = 8_000_000

# From this many clauses for each member, one solver does the whole search. Higher sends more
# formulas through trimming, which loads them again but finds a smaller first core.
CLAUSES_PER_SELECTOR = 4
# The most members in a first core that this one solver finishes. Higher means fewer loadings and
# more solver calls.
DIRECT_MEMBERS = 200

# Variables are not renumbered for a few members if over this share of the clauses is background.
# Higher renumbers more often, which takes time and makes models shorter.
BACKGROUND_SHARE = 0.5

# --- Trimming ---

# A round must remove one clause for this many conflicts, or it is the last. Higher means more
# rounds, and fewer tests for QuickXPlain.
TRIM_CONFLICTS = 150
# A round of trimming is the last unless it removes one in this many of its clauses, on top of what
# TRIM_CONFLICTS asks. Higher means more rounds.
TRIM_CLAUSES = 200
# After this many rounds, each round has to remove less than the one before. Higher means fewer
# rounds on very redundant formulas.
TRIM_USUAL_ROUNDS = 4
# The largest factor by which a late round of trimming may remove less. Higher means more rounds on
# very redundant formulas.
TRIM_DISCOUNT = 8
# Conflicts that FOR_SMALL_PROOFS gets. Higher changes to the usual prover later.
SMALL_PROOF_CONFLICTS = 12_000
# Conflicts that a later round gets however easy the earlier ones were. Higher waits longer on a
# core that is hard to refute, before the lemmas of its proof are checked.
ROUND_CONFLICTS = 12_000
# What a later round adds to ROUND_CONFLICTS, in multiples of the most that a round has taken.
TRIM_REFUTATIONS = 4
# FOR_PROOFS gets one conflict for this many clauses, before CaDiCaL 3 is loaded. Higher wastes less
# on hard formulas, and loads more easy ones twice.
TRIVIAL_CLAUSES = 50
# The most clauses for which stable mode goes first. Higher helps random and crafted formulas, and
# slows down circuits.
SMALL_FORMULA = 1000
# Conflicts that FOR_OTHER_PROOFS gets. Higher gives smaller cores, or a longer wasted attempt.
OTHER_PROOF_CONFLICTS = 7000

# --- Counting ---
# Conflicts of one call after which counting starts. Higher spares more formulas the search for
# bounds, and answers a shortage later.
COUNTING_CONFLICTS = 5000
# The same for a formula with inequalities, whose bounds need no search.
LINEAR_CONFLICTS = 500
# The same for the first proof, which then starts afresh. Higher wastes more on a hard formula.
COUNTING_PROOF_CONFLICTS = 1000
# Counting's budgets below are those of its first turn. Beside a turn of the SAT solver, they are
# multiplied by one for this many conflicts. Higher leaves counting a smaller share of the work.
CONFLICTS_PER_SCALE = 4000

# A conflict counts once for each so many clauses. Higher leaves counting less on large formulas.
CLAUSES_PER_CONFLICT_COST = 20_000

# Propagations for guessing and proving all the bounds of a formula.
COUNTING_WORK = 200_000_000
# Propagations for one guess. Higher reads longer counts.
GUESS_WORK = 5_000_000
# Propagations for all failed proofs, and for constraints that are no counts. Higher delays formulas
# that have none.
COUNTING_WASTE = 5_000_000
# What loading a clause costs, in propagations. Higher tries fewer constraints.
CLAUSE_COST = 30
# What starting a solver call costs, in propagations. Higher makes fewer guesses.
SOLVE_COST = 30
# Up to this many clauses, all may be part of a sum. Higher finds more sums, and delays circuits.
UNFILTERED_CLAUSES = 1000
# The most bounds that are guessed for one constraint.
GUESSES = 4
# Random assignments to guess from. Higher reads more counts whose literals differ in sign.
RANDOM_STARTS = 4
# Conflicts for a call that guesses. Higher reads encodings that propagate less.
GUESS_CONFLICTS = 1000
# Conflicts that each counter gets for the proof of a bound, turn by turn. More prove larger counts.
BOUND_CONFLICTS = (1000, 4000, 16_000, 64_000)
# The same for a bound with weights, once its partial sums have failed to prove it.
WEIGHT_CONFLICTS = (1000, 10_000)
# Propagations for a proof by partial sums. Higher proves larger weights and limits.
PARTIAL_SUM_WORK = 10_000_000
# Random sets on which a count is tried for signs of weights. Higher notices rarer ones.
COUNT_SAMPLES = 16
# The most own variables in a constraint whose weights are guessed.
WEIGHTED_LITERALS = 300
# Propagations for guessing the weights of one constraint. Higher reads longer sums.
WEIGHT_WORK = 15_000_000
# Ways across the limit on which the signs of literals are sought. Higher finds lighter literals.
SIGN_WALKS = 20
# What one linear program for the weights of a constraint costs, in propagations.
WEIGHT_ROUND_COST = 150_000

# Pairs of sets for each literal on which a guess is tried. Higher leaves fewer wrong guesses.
WEIGHT_SAMPLES = 4
# The largest weight or limit that is guessed. Higher makes the proofs longer.
MAX_INFERRED_WEIGHT = 10_000
# The most literals in an at-most-one bound whose pairs join the exclusions. Quadratic in memory.
EXCLUSIVE_LITERALS = 32

# --- Counting's linear program ---

# The most that the literals of a row may weigh. Floating point loses the units of larger sums.
MAX_SUM = 10**12
# How far apart two of its values may be, and still count as equal.
TOLERANCE = 1e-5
# The share of a ray's largest entry below which an entry is taken for 0.
RAY_NOISE = 1e-9
# The largest denominators to which a ray is rounded, in turn. The first that adds up is kept.
DENOMINATORS = (1, 12, 1000, 1_000_000)
# Visits for the runs of one test. Higher finds shortages sooner, and delays formulas without one.
PROGRAM_VISITS = 100_000
# Steps of the simplex method that a run gets for each bound that is no clause, on top of that.
STEPS_PER_COUNT = 2
# Rows for which a step of the simplex method costs as much as a visit to a literal.
ROWS_PER_VISIT = 20
# What a run costs beside its steps, when the last point has overfilled some cliques, in visits.
CLIQUE_ROUND_COST = 3000

# The most runs of the local search that rounds a point, each with the cliques that it overfilled.
ROUNDING_ROUNDS = 10
# Literals that this search may look at, for each conflict of a call. Higher needs HiGHS's less.
VISITS_PER_CONFLICT = 100
# What a step of it costs beside the literals that it compares, in visits.
STEP_VISITS = 10
# The most steps for which it does not flip a variable back. Higher leaves a local minimum sooner.
TABU_STEPS = 10
# HiGHS's options for the integer search, where any point will do.
INTEGER_SEARCH: dict[str, object] = {"presolve": "on"}
# Nodes of the integer search for the weights of one constraint.
INTEGER_NODES = 200
# What a node of the integer search for a model costs, in conflicts. Higher gives it fewer.
NODE_CONFLICTS = 10
# Conflicts for a call that assumes a point. Higher mends more points that are no model.
POINT_CONFLICTS = 1000
# The most such calls for one point, each with fewer of its literals.
POINT_REPAIRS = 30
# Conflicts in the solver's first turn, after the first search for a point. Higher wastes more
# where there is no model.
FIRST_TURN = 500
# The factor by which the turns of both grow. Higher means fewer of them.
TURN_GROWTH = 8
# The most visits in one turn for each literal of the bounds. Higher wastes more on small formulas.
VISITS_PER_LITERAL = 300
# Visits for all the witnesses of a shortage, when a reason waits. Higher shows more sums minimal.
SHORTAGE_VISITS = 450_000
# Clauses for which reading and rotating a witness costs as much as one such visit.
CLAUSES_PER_VISIT = 8
# Conflicts for the first try at a witness within a shortage. Higher leaves fewer to QuickXPlain,
# and delays a reason whose sum cannot be shown minimal.
WITNESS_CONFLICTS = 2000

# --- Writing and reading a solver's proof ---

# Conflicts between two looks at the size of the proof file. Higher lets it overshoot its limit.
PROOF_CHECK_CONFLICTS = 200_000

# --- Fault simulation ---

# The fewest undecided members for which it runs. Higher builds fewer circuits, and leaves more to
# the solver.
SIMULATION_MEMBERS = 150
# Members with a selector in the solver that supplies models. Higher means fewer loadings and
# slower models.
SIMULATION_WINDOW = 300
# Assignments simulated in one round. Higher means fewer rounds, on longer integers.
SIMULATION_LANES = 5000
# The most lanes in which one clause is broken. Higher confirms a clause more often, and leaves
# fewer lanes to the others.
SIMULATION_TRIES = 4
# The most lanes times variables, in bits. Higher lets large circuits use more lanes and memory.
SIMULATION_BITS = 1 << 29
# Lanes change from 1/2 down to 1/2^n of the inputs, for this n. Higher keeps more lanes close to
# their model, where faults are less varied and more often confirmed.
SIMULATION_RAREST = 8
# Random sets of lanes in which an input may change. Higher gives more variety, and takes longer.
SIMULATION_SIEVES = 32
# Rounds in a row that may find less than the solver. Higher outlasts bad luck, and wastes more on
# non-circuits.
SIMULATION_LOSSES = 4
# What a literal costs in a round, in propagations. Higher gives each round more models.
LITERAL_COST = 10
# What reading and rotating a model costs for each variable, in propagations. Higher gives each
# round fewer models.
CALL_COST = 2.5
# The share of variables whose place in the circuit may be guessed. Higher simulates formulas that
# are less like a circuit.
PEELING_GUESSES = 0.3
# The most pairs of clashing clauses counted to rank a guess. Higher orders better, and slower.
PEELING_PULLS = 8
# The most pairs of clauses compared for one variable. Higher orders better, and slower.
PEELING_PAIRS = 1000

# --- Sweeping ---

# Members with a selector in one solver, here and in the search for redundant members. Higher means
# fewer loadings, and longer lemmas and models.
SWEEP_WINDOW = 800
# The most conflicts for one call. Higher leaves fewer members to QuickXPlain, and wastes more on
# the last call of a window, which finds nothing.
SWEEP_CONFLICTS = 5000
# Conflicts that a call gets however easy the formula is. Higher sweeps easy formulas for longer.
SWEEP_LEAST_CONFLICTS = 100
# Further conflicts for a call of a sweep, as a share of one refutation's. Higher sweeps for longer.
SWEEP_REFUTATIONS = 0.5
# Conflicts for a call that seeks the members of every MUS. Higher finds more, and starts later.
EVERY_MUS_CONFLICTS = 500

# --- Rotation. An idle step passes through a member that is already known to be necessary. ---

# Idle steps earned by finding a new member behind known ones. Higher means longer walks.
IDLE_STEPS = 4
# IDLE_STEPS grows by one for this many clauses, since they make solver calls slower. Higher means
# shorter walks on large formulas.
CLAUSES_PER_IDLE_STEP = 150
# Scanning this many clauses doubles the cost of a step. Higher means longer walks on dense
# formulas.
SCAN_PER_STEP = 40
# A step that counts true literals in bit sets costs at most as much as scanning this many clauses.
# Higher means shorter walks on very dense formulas.
LONGEST_SCAN = 300
# Idle steps that each model starts with, as a share of what a find earns. Higher walks further.
IDLE_ALLOWANCE = 0.6
# The most idle steps carried to the next model, in finds. Higher walks further after a success.
IDLE_SAVINGS = 3
# Past this many clauses for each undecided member, the models of QuickXPlain's tests are not
# rotated. Higher indexes the clauses of more formulas, to save solver calls.
CLAUSES_PER_MEMBER = 100
# The most variables times clauses, in bits, for counting true literals in bit sets. Higher speeds
# up rotation on larger dense formulas, with more memory.
DENSE_BITS = 1 << 28

# --- Hitting sets ---

# Conflicts of one refutation from which hitting sets are sought. Below it, the refutations of
# QuickXPlain cost less than those would.
HARD_REFUTATION = 2500
# Members with a selector in one batch. Higher keeps lemmas for longer, and makes them longer.
BATCH = 250
# The last batch takes all undecided members, if they fill at most this many batches.
LAST_BATCH = 1.5
# Conflicts for a call that makes the first correction set of a batch smaller. Higher means fewer
# sets, and more work on each.
HITTING_CONFLICTS = 5
# What each correction set adds to HITTING_CONFLICTS.
HITTING_GROWTH = 0.1
# The next batch is twice as large if under this share of one stays. Higher means fewer refutations,
# and more correction sets.
SPARSE_BATCH = 0.12

# --- QuickXPlain's tests. Under `auto`, a call past its budget starts again on another solver. ---

# Conflicts of one refutation up to which FOR_EASY_CALLS goes first. Higher gives it harder
# formulas.
EASY_REFUTATION = 1500
# Conflicts that the first solver gets for one call. Higher changes to a stronger one later.
EASY_CONFLICTS = 20_000
# Conflicts that CaDiCaL gets for one call. Higher keeps its lemmas longer, also on a bad course.
HARD_CONFLICTS = 50_000
# What is added to HARD_CONFLICTS, in refutations. Higher starts CaDiCaL afresh less often.
RETRY_REFUTATIONS = 2
# The factor by which CaDiCaL's budget grows at each fresh start. Higher means fewer of them.
HARD_GROWTH = 4
# A working set is scanned by skipping if under one in this many members is wanted. Higher skips
# less often.
SPARSE_MEMBERS = 20

# --- Other questions ---

# The share of members dropped before a worker of `--jobs` reloads. Higher reloads less, finds less.
WORKER_STALENESS = 0.01
# Seconds that a worker sleeps between looks for the first refutation. Higher starts it later.
WORKER_WAIT = 0.005
# The most members in a conflict that go straight to QuickXPlain. Higher sets up the other
# techniques less often, and makes more tests.
SMALL_CONFLICT = 1000
# Satisfiable seeds after which the enumeration gives up a base. Higher finds more of its MUSes, and
# spends longer in one that has few left.
BASE_MISSES = 300
# What each MUS of a base adds to BASE_MISSES. Higher stays longer in bases whose MUSes are rare.
MISSES_PER_MUS = 1
# The share by which a new MUS may enlarge the base. A MUS that adds more starts a base of its own.
# Higher gives larger bases, with more MUSes that each take longer.
BASE_GROWTH = 0.5
# The most MCSes that the search for a smallest MUS draws from a shortage, before it reports the MUS
# in hand. Higher proves more of them smallest.
SHORTAGE_CORRECTIONS = 40
# From this many members in the first correction set, MaxSAT on small independent parts starts at
# once. Higher more often waits for an MCS, which is the answer if the search is stopped.
LARGE_CORRECTION = 1000
# Visits to clauses in search of the substitutes of one clause. Higher finds more distant ones.
SUBSTITUTE_VISITS = 500
# The most substitutes that a base takes in with one MUS. Higher gives it more MUSes, each slower.
SUBSTITUTES = 100
# Known MUSes in a row after which a member is no longer replaced. Higher wastes more calls.
REPEATS = 40
# Conflicts for one call that only adds to a text for people: whether the rest is satisfiable, or a
# constraint forces a fact. Higher says "not known" less often, and waits longer.
TEXT_CONFLICTS = 10_000
# Conflicts for trying a formula without each kind of constraint in a conflict, all kinds together.
KIND_CONFLICTS = 30_000
# Propagations for one search of such calls. Higher completes more of them.
TEXT_WORK = 5_000_000

# Visits to literals for the models that tell which members of a shortage are enough to remove.
TEXT_VISITS = 500_000
# What one local search costs, in variables of a model. Higher rules out candidates for forced
# variables by the solver's models for longer.
LOCAL_SEARCH_COST = 300
# What indexing a clause for local search must save, in variables of models. Higher leaves more
# formulas to the solver alone.
INDEX_COST = 50
# The most flips in one local search. Higher saves more solver calls, and wastes more on a literal
# that is forced.
LOCAL_FLIPS = 100

# Independent parts of a formula are joined until they have this many clauses. Higher starts fewer
# solvers, and makes each conflict in a part cost more.
PART_CLAUSES = 200
# Unit propagation that finds nothing ends after as much work as this many passes over the formula.
# Higher finds more that is redundant or exclusive that way, and wastes more on long chains.
FUTILE_PASSES = 50

# --- Reasons ---

# The most clauses with the opposite literal, where a clause is tested for being blocked on it.
BLOCKED_PARTNERS = 100

# The most constraints among which a chain of facts is sought. Each gets a solver of its own.
CHAIN_CONSTRAINTS = 1000

# The most clauses of a group among which a step seeks those that it uses.
CITED_CLAUSES = 2000
# The most constraints in a last step that needs no chain of alternatives, and may end one.
PLAIN_LAST_STEP = 3

# Solver calls in search of such a chain. Higher finds longer ones, and delays wide conflicts.
ALTERNATIVE_CALLS = 3000

# Loading this many clauses costs as much as one of those calls.
CLAUSES_PER_ALTERNATIVE_CALL = 50

# The most kinds of constraint in a sum whose amounts are sought.
AMOUNT_KINDS = 8
# The most values of one kind's bound that are tried. Higher shows more amounts to be smallest.
AMOUNT_TRIES = 12
# Conflicts for each such try. Higher decides tighter fits, and delays the reason.
AMOUNT_CONFLICTS = 2000
# The most tries for one kind that may end undecided.
AMOUNT_DOUBTS = 2
# The most kinds of constraint in a conflict that are read back, or tried for dropping.
READ_KINDS = 16
# Members of a kind whose rules are compared. Higher finds a shorter rule more often.
READ_MEMBERS = 3
# The most literals from which a rule is minimised, in quadratic time. Beyond it, the core serves.
READ_LITERALS = 500
# Assignments within its bounds that a constraint must allow, or else a rule is read in place of the
# count. Higher notices rarer exceptions.
READ_SAMPLES = 64

# Random assignments at the limit of a count, which tell its own literals from its helpers.
LIMIT_SAMPLES = 6
# Up to this many literals, every assignment is tried to show that a count is all that is said.
READ_ALL_ASSIGNMENTS = 8
# Conflicts for each proof of the same for more literals. Higher writes "says" of larger counts.
CONVERSE_CONFLICTS = 2000
# The most clauses in which a reason seeks a shortage that its search did not need. Higher finds the
# sum within a larger background, and delays other reasons.
SUM_CLAUSES = 30_000
# Propagations for the bounds of such a sum. Higher finds it behind larger counters.
SUM_WORK = 5_000_000
# Conflicts within which a solver must refute a shortage, for its steps by clause to be sought.
STEPS_CONFLICTS = 5000
# Conflicts for a call that reads a constraint back. Higher reads encodings that propagate less.
READ_CONFLICTS = 1000
# The most clauses for which several derivations are compared. Higher gives shorter reasons, later.
SMALL_REASON = 200
# The most steps in a derivation for which a shorter one is sought.
SHORT_REASON = 200
# Visits to clauses in search of case splits on single literals. Higher gives plainer reasons,
# later.
PROBING_VISITS = 60_000
# The most clauses that resolving one helper variable away may add to a reason. Higher hides more
# helpers, in longer reasons.
HELPER_GROWTH = 8
# The most times as long as the reason with helpers that the one without them may be. Higher hides
# the helpers of more reasons.
HELPER_LENGTH = 3
# The most clauses in a reason whose helpers are resolved away. Higher hides them in longer reasons,
# which takes a second derivation.
HELPER_CLAUSES = 3000
# The most premises in a step that is merged from two. Higher means fewer and longer steps.
MERGED_REASONS = 12
# Citations in a reason from which a child process lays it out, so that a deadline can stop that.
# Higher starts fewer processes, and overshoots a deadline by more.
LARGE_REASON = 3000
# Conflicts for each step allowed, before a reason counts as too long. Higher waits longer.
CONFLICTS_PER_STEP = 2
# A prover eliminates variables after a conflict for each clause, or after this many. Higher
# eliminates later on large sets.
ELIMINATION_WAIT = 2000

"""Every tuning constant, with what it trades against what. None can make an answer wrong.

Efforts are counted in conflicts, propagations, clauses or steps, never in seconds, so that a run
repeats on every machine.
"""

from qxcnf.sat.backends import INCREMENTAL, ONE_REFUTATION, STABLE, Backend

# Solvers under `auto`.
FOR_EASY_CALLS = Backend("minisat22", {})  # the cheapest calls; refutations up to 100× as slow
FOR_REFUTING = Backend("cadical195", INCREMENTAL)  # strong refutations; dearer calls
FOR_RETRYING = Backend("cadical195", {**INCREMENTAL, "rephase": 1, "stabilize": 1})  # another way
FOR_SMALL_REFUTING = Backend("cadical195", {**INCREMENTAL, **STABLE})  # for small formulas
FOR_SWEEPING = Backend("cadical300", {**INCREMENTAL, "inprocessing": 0})  # models undo nothing
FOR_CORRECTING = Backend("glucose4", {})  # keeps the phases that it is given; weaker refutations
FOR_MAXSAT = {"adapt": True, "exhaust": True, "minz": True}  # RC2: better cores, at a price
FOR_PROOFS = Backend("cadical195", ONE_REFUTATION)  # the steadier one
FOR_OTHER_PROOFS = Backend("cadical300", {**ONE_REFUTATION, "sweep": 0})  # other cores; can be lost
FOR_SMALL_PROOFS = Backend("cadical195", {**ONE_REFUTATION, **STABLE})  # for small formulas
FOR_REASONS = Backend("cadical195", {**ONE_REFUTATION, "inprocessing": 0})  # plain lemmas; slower

# A large background.
CLAUSES_PER_SELECTOR = 4  # from here one solver does all: one loading against a larger first core
DIRECT_MEMBERS = 200  # a larger core takes the usual steps: more loadings against fewer calls

# Trimming.
TRIM_CONFLICTS = 150  # a round must remove a clause for so many: more rounds against more tests
TRIM_CLAUSES = 200  # and one for so many clauses loaded: the same
TRIM_USUAL_ROUNDS = 4  # after which that price falls with each round: the same
TRIM_DISCOUNT = 8  # most that it is divided by: the same
TRIVIAL_CONFLICTS = 100  # tried by the steadier prover first: a quick start against a loading
TRIVIAL_CLAUSES = 100  # one more for so many, as the other prover prepares each: the same
SMALL_FORMULA = 1000  # clauses up to which stable search goes first: puzzles against circuits
SMALL_PROOF_CONFLICTS = 10_000  # its budget: the same
OTHER_PROOF_CONFLICTS = 7000  # the other prover's budget: smaller cores against a wasted round
USAGE_DECAY = 0.7  # weight of a proof against the next: more evidence against fresher evidence

# Fault simulation.
SIMULATION_MEMBERS = 150  # least undecided: fewer solver calls against building the circuit
SIMULATION_WINDOW = 300  # members with a selector: fewer reloads against quicker models
SIMULATION_LANES = 5000  # in a round: fewer rounds against longer integers
SIMULATION_TRIES = 4  # most lanes for one clause: the same
SIMULATION_BITS = 1 << 29  # most lanes times variables: fewer rounds against memory
SIMULATION_MODELS = 0.7  # the solver's work for a round, in rounds: more models against fewer calls
SIMULATION_RAREST = 8  # lanes change 1/2 to 1/2^n of the inputs: new faults against valid ones
SIMULATION_SIEVES = 32  # sets of lanes in which an input may change: variety against making them
SIMULATION_CREDIT = 5  # poor rounds before it stops: outlasting bad luck against waste
GATE_COST = 35  # of a variable in a round, in propagations: rounds against solver calls
LITERAL_COST = 5  # of a literal: the same
CALL_COST = 2.5  # of reading and rotating a model, for each variable: the same
CALL_YIELD = 3  # most members that a call is expected to show, as early ones show more
PEELING_GUESSES = 0.3  # share of variables out of order: more formulas simulated against waste
PEELING_PULLS = 8  # conflicts counted to rank a guess: a better order against its cost
PEELING_PAIRS = 1000  # most pairs of clauses compared for a variable: the same

# Sweeping.
SWEEP_WINDOW = 800  # members with a selector: fewer reloads against longer lemmas and models
SWEEP_CONFLICTS = 5000  # most for a call: fewer members left to QX against a futile last call
SWEEP_LEAST_CONFLICTS = 100  # the same, where refuting is easy
SWEEP_REFUTATIONS = 0.5  # the same, in refutations
SWEEP_SLACK = 800  # the same for later calls, since the last one of a window is futile
SWEEP_LONGEST = 3  # what is added to that, in longest calls so far
SWEEP_SHARE = 0.03  # of a refutation that a member may cost: the sweep's calls against QX's
FORCED_CONFLICTS = 500  # a call's budget in `smallest`: a better first bound against a late start

# Rotation.
IDLE_STEPS = 4  # earned by a member found behind known ones: more of those against walking in vain
CLAUSES_PER_IDLE_STEP = 150  # the same, since a solver call costs in proportion to the clauses
SCAN_PER_STEP = 40  # clauses scanned that double the cost of a step, and so halve those steps
LONGEST_SCAN = 300  # past this the clauses are counted instead, and steps get no dearer
IDLE_ALLOWANCE = 0.6  # share of those steps that every model gets unearned: the same
IDLE_REPAIRS = 40  # most flips tried from a known member: the same
IDLE_SAVINGS = 3  # most that is carried to the next model: the same
CLAUSES_PER_MEMBER = 100  # past this, indexing every clause costs more than a few solver calls
UNROTATED_MODELS = 10  # how many such calls are made first
FUTILE_ROTATIONS = 4  # in a row before models are skipped there: members against reading models

# Implied clauses.
HARD_REFUTATION = 3000  # conflicts from which it runs: below, QX drops them as cheaply
IMPLIED_WINDOW = 300  # members with a selector: fewer reloads against more assumptions a call
IMPLIED_SHARE = 300  # a call may take one in so many of a refutation's conflicts
IMPLIED_FAILURES = 100  # calls without an answer before it stops: later finds against waste
IMPLIED_REWARD = 5  # more such calls that each answer earns: the same

# QuickXPlain's tests. Under `auto`, a call past its budget starts afresh with another solver.
BATCH = 250  # members with a selector: shorter lemmas against learning them again
NEGATED_CLAUSES = 16  # most in a block that is assumed false: easier tests against lost cores
EASY_REFUTATION = 1500  # conflicts up to which the easy solver is tried: cheap calls against waste
EASY_CONFLICTS = 5000  # its first budget: the same
EASY_CONFLICTS_PER_CALL = 200  # what each answered call adds to that
HARD_CONFLICTS = 50_000  # the strong solver's budget: keeping its lemmas against staying lost
HARD_REFUTATIONS = 2  # what is added to that, in refutations
HARD_GROWTH = 4  # the factor after each retry: the same
REBUILD_SHARE = 0.5  # of clauses dropped before a rebuild: faster calls against lost lemmas

# Other questions.
HELPER_STALENESS = 0.01  # share dropped before a helper reloads: more to find against loading
SMALL_CONFLICT = 1000  # members that go straight to QX: no setting up against more tests
REST_CONFLICTS = 10_000  # for the text format's last sentence: an answer against a wait

# Explanations.
SMALL_REASON = 200  # clauses or steps up to which several ways are tried: shorter against sooner
PROBING_VISITS = 60_000  # of clauses, in search of simple case splits: the same
MERGED_REASONS = 12  # most in a step made of two: fewer steps against longer sentences
CONFLICTS_PER_STEP = 2  # before a reason counts as too long: few lemmas used against a long wait
ELIMINATION_WAIT = 2000  # most conflicts before variables go: shorter searches against its cost

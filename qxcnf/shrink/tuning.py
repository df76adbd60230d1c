"""Every tuning constant, with what it trades against what. None can make an answer wrong.

Efforts are counted in conflicts, clauses or steps, never in seconds, so that a run repeats.
"""

from qxcnf.sat.backends import INCREMENTAL, Backend

# Solvers under `auto`.
FOR_EASY_CALLS = Backend("minisat22", {})  # the cheapest calls; refutations up to 100× as slow
FOR_REFUTING = Backend("cadical195", INCREMENTAL)  # strong refutations; dearer calls
FOR_RETRYING = Backend("cadical195", {**INCREMENTAL, "rephase": 1, "stabilize": 1})  # another way
FOR_SWEEPING = Backend("cadical195", {**INCREMENTAL, "inprocessing": 0})  # cheap models; no more
FOR_CORRECTING = Backend("glucose4", {})  # keeps the phases that it is given; weaker refutations
FOR_PROOFS = {"lucky": 0, "walk": 0, "stabilize": 0, "chrono": 0, "shrink": 0}  # no hunt for models

# Trimming.
TRIM_GAIN = 0.01  # share of clauses that a round must remove: smaller cores against more rounds
ELIMINATION_WAIT = 2000  # most conflicts before variables go: shorter searches against its cost
USAGE_DECAY = 0.7  # weight of a proof against the next: more evidence against fresher evidence

# Sweeping.
SWEEP_WINDOW = 1000  # members with a selector: fewer reloads against longer lemmas and models
SWEEP_CONFLICTS = 5000  # most for a call: fewer members left to QX against a futile last call
SWEEP_LEAST_CONFLICTS = 100  # the same, where refuting is easy
SWEEP_REFUTATIONS = 2  # the same, in refutations
FORCED_CONFLICTS = 500  # the same for `smallest`: a better first bound against a late start

# Rotation.
IDLE_STEPS = 4  # through known members: reaching others behind them against walking in vain
CLAUSES_PER_IDLE_STEP = 100  # the same, since a solver call costs in proportion to the clauses
CLAUSES_PER_MEMBER = 100  # past this, indexing every clause costs more than a few solver calls
UNROTATED_MODELS = 10  # how many such calls are made first

# Implied clauses.
HARD_REFUTATION = 7500  # conflicts from which it runs: below, QX drops them as cheaply
IMPLIED_WINDOW = 300  # members with a selector: fewer reloads against more assumptions a call
IMPLIED_SHARE = 300  # a call may take one in so many of a refutation's conflicts

# QuickXPlain's tests under `auto`. A call past its budget starts afresh with another solver.
EASY_REFUTATION = 1500  # conflicts up to which the easy solver is tried: cheap calls against waste
EASY_CONFLICTS = 5000  # its first budget: the same
EASY_CONFLICTS_PER_CALL = 200  # what each answered call adds to that
HARD_CONFLICTS = 50_000  # the strong solver's budget: keeping its lemmas against staying lost
HARD_REFUTATIONS = 2  # what is added to that, in refutations
HARD_GROWTH = 4  # the factor after each retry: the same
REBUILD_SHARE = 0.5  # of clauses dropped before a rebuild: faster calls against lost lemmas

# The text format.
REST_CONFLICTS = 10_000  # for "is the rest satisfiable?": an answer against a wait

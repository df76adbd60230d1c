"""Models with integers, beside CPMpy's own `mus`."""

import re
import sys
import time
from pathlib import Path

from benchmarks.timing import heading, row, timed

TASKS = ("find_mus", "explain", "cpmpy mus")
MODELS = "sewing rush minutes crew workshop-crew workshop-index ward budget"
HARDER = "dinners staff staff-300 van van-16"


def run(_instances, settings):
    yield "Seconds after the import of CPMpy / peak MB. explain includes its text.\n"
    yield heading("model", *TASKS)
    for model in [*MODELS.split(), *HARDER.split()]:
        if re.search(settings.match, model):
            yield row(model, *(_cell(model, task, settings) for task in TASKS))
    yield "\n" + heading("satisfiable model", "assert_satisfiable", "cpmpy solve")
    for model in ("ward-40", "workshop"):
        tasks = ("assert_satisfiable", "cpmpy solve")
        yield row(model, *(_cell(model, task, settings) for task in tasks))


def _cell(model, task, settings):
    start = f"import sys; sys.path.insert(0, {str(Path(__file__).parent.parent)!r})"
    code = f"{start}; from benchmarks.integers import perform; perform({model!r}, {task!r})"
    done = timed([sys.executable, "-c", code], settings)
    return f"{done.output.strip()} / {done.megabytes:.0f}" if done.done else done


def perform(model, task):
    import cpmpy
    from cpmpy.tools import explain

    import qxcnf
    from benchmarks import harder, plans

    models = {
        **plans.MODELS,
        **harder.HARDER,
        "ward-40": lambda: plans.ward(40),
        "workshop": plans.workshop,
    }
    rules = models[model]()
    constraints = list(rules.values())
    tasks = {
        "find_mus": lambda: qxcnf.find_mus(rules),
        "explain": lambda: str(qxcnf.explain(rules)),
        "assert_satisfiable": lambda: qxcnf.assert_satisfiable(rules),
        "cpmpy mus": lambda: explain.mus(constraints),
        "cpmpy solve": lambda: cpmpy.Model(constraints).solve(),
    }
    started = time.perf_counter()
    tasks[task]()
    print(f"{time.perf_counter() - started:.2f}")

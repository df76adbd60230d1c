"""What each technique gains: the time of `mus` without it, against the time with everything."""

import math
import statistics
import sys

from benchmarks.extraction import ours
from benchmarks.timing import heading, row, timed
from qxcnf.options import TECHNIQUES

RUNS_PER_BASELINE = 6  # the machine's speed drifts, so the baseline is timed again


def run(instances, settings):
    ratios = {name: {} for name in settings.off or ["nothing", *TECHNIQUES]}
    for instance in instances:
        for turn, name in enumerate(ratios):
            if turn % RUNS_PER_BASELINE == 0:
                baseline = _without("nothing", instance, settings)
            if not baseline.done:
                break
            ratios[name][instance.name] = (
                _without(name, instance, settings).seconds / baseline.seconds
            )
        print(
            instance.name,
            *(f"{r.get(instance.name, 0):.2f}" for r in ratios.values()),
            file=sys.stderr,
        )
    yield "Time without, against time with. The noise is two standard errors of the mean.\n"
    yield heading("switched off", "mean", "noise", "worst", "on", "best", "on")
    for name, by_file in ratios.items():
        if by_file:
            yield row(name, *_summary(by_file))


def _without(switches, instance, settings):
    options = [f"--without={name}" for name in switches.split(",") if name != "nothing"]
    return timed(ours(instance, *options), settings)


def _summary(by_file):
    logs = list(map(math.log, by_file.values()))
    yield f"{math.exp(statistics.mean(logs)):.2f}×"
    if len(logs) > 1:
        yield f"±{math.expm1(2 * statistics.stdev(logs) / math.sqrt(len(logs))):.0%}"
    else:
        yield "-"
    for extreme in (max, min):
        name = extreme(by_file, key=by_file.get)
        yield f"{by_file[name]:.2f}×"
        yield name

"""MCS, smallest MUS and cheapest MCS beside PySAT's scripts, and a reason beside its MUS."""

import re
import sys

from benchmarks.timing import QXCNF, available, heading, mean, row, timed, verified


def mcs(instances, settings):
    return _beside_scripts(["mcs"], ["mcsls.py", "lbx.py"], instances, settings)


def smallest(instances, settings):
    return _beside_scripts(["mus", "--mode", "smallest"], ["optux.py"], instances, settings)


def cheapest(instances, settings):
    scripts, speed_ups = available(["rc2.py"], settings), []
    yield "Each cell: seconds / cost.\n"
    yield heading("instance", "qxcnf", *scripts, "verified")
    for instance in instances:
        if not instance.weighted:
            continue
        command = [*QXCNF, "mcs", instance.path, "--mode", "cheapest", "--format", "competition"]
        runs = [timed(command, settings)]
        if runs[0].satisfiable:
            continue
        runs += [timed([script, instance.costed], settings) for script in scripts]
        found = [re.search(r"^(?:c cost:|o) (\S+)", run.output, re.MULTILINE) for run in runs]
        costs = [run.done and cost and cost[1] for run, cost in zip(runs, found, strict=True)]
        if all(costs) and len(set(map(float, costs))) > 1:
            sys.exit(f"{instance.name}: the costs differ: {costs}")
        if scripts and any(costs):
            speed_ups.append(runs[1].seconds / runs[0].seconds)
        cells = [f"{run} / {cost}" if cost else run for run, cost in zip(runs, costs, strict=True)]
        yield row(instance.name, *cells, verified(instance, runs[0], settings))
    yield f"\n- Speed-up on rc2.py, where either finishes: {mean(speed_ups)}"


def explain(instances, settings):
    yield heading("instance", "mus", "explain", "ratio")
    ratios = []
    for instance in instances:
        search = timed([*QXCNF, "mus", instance.path, "--format", "competition"], settings)
        if not search.done or search.satisfiable:
            continue
        reason = timed([*QXCNF, "explain", instance.path], settings)
        ratios.append(reason.seconds / search.seconds)
        yield row(instance.name, search, reason, f"{ratios[-1]:.2f}")
    yield f"\n- explain against mus: {mean(ratios)}, and at most {max(ratios, default=0):.2f}×"


def _beside_scripts(question, scripts, instances, settings):
    scripts, speed_ups = available(scripts, settings), []
    yield "Each cell: seconds / size.\n"
    yield heading("instance", "qxcnf", *scripts, "verified")
    for instance in instances:
        if not instance.weighted:
            continue
        ours = timed([*QXCNF, *question, instance.path, "--format", "competition"], settings)
        if ours.satisfiable:
            continue
        theirs = [timed([script, "-vv", instance.weighted], settings) for script in scripts]
        cells = [f"{ours} / {len(ours.numbers)}" if ours.done else ours]
        for run in theirs:
            cost = re.search(r"c cost: (\d+)", run.output)
            cells.append(f"{run} / {cost[1]}" if run.done and cost else run)
        if theirs and any(run.done for run in [ours, *theirs]):
            speed_ups.append(min(run.seconds for run in theirs) / ours.seconds)
        yield row(instance.name, *cells, verified(instance, ours, settings))
    yield f"\n- Speed-up on the best script, where any tool finishes: {mean(speed_ups)}"

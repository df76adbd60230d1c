"""One MUS: beside the peers, in two modes, and with two jobs."""

import json

from benchmarks import plots
from benchmarks.timing import QXCNF, available, heading, mean, row, timed, verified

PEERS = ("muser2", "mcsmus", "picomus", "musx.py")


def ours(instance, *options):
    return [*QXCNF, "mus", instance.path, "--format", "competition", *options]


def peer(name, instance, satisfiable=False):
    """The peer's command, or None if it cannot take the instance."""
    if name == "muser2":
        # Without -ichk it takes any formula for unsatisfiable.
        options = ["-grp"] * instance.grouped + ["-ichk"] * satisfiable
        return [name, "-comp", "-v", "0", *options, instance.clean]
    if name == "mcsmus":
        return None if satisfiable else [name, "-verb=0", "-print-core-indices", instance.clean]
    if name == "picomus":
        return None if instance.grouped else [name, instance.clean]
    return instance.weighted and [name, "-v", instance.weighted]


def _cell(run):
    if not run or not run.done:
        return run or "-"
    size = "sat" if run.satisfiable else len(run.numbers)
    return f"{run} / {run.megabytes:.0f} / {size}"


def beside_peers(instances, settings):
    peers, table = available(PEERS, settings), []
    yield "Each cell: seconds / peak MB / MUS size.\n"
    yield heading("instance", "qxcnf", *peers, "verified")
    for instance in instances:
        runs = {"qxcnf": timed(ours(instance), settings)}
        for name in peers:
            command = peer(name, instance, runs["qxcnf"].satisfiable)
            runs[name] = command and timed(command, settings)
        table.append(runs)
        check = verified(instance, runs["qxcnf"], settings)
        yield row(instance.name, *map(_cell, runs.values()), check)
    solved = {
        tool: [runs[tool].seconds for runs in table if runs[tool] and runs[tool].done]
        for tool in ["qxcnf", *peers]
    }
    yield f"\n- Solved, of {len(table)}: " + ", ".join(f"{t} {len(s)}" for t, s in solved.items())
    rivals = [name for name in ("muser2", "mcsmus") if name in peers]
    pairs = [
        (runs["qxcnf"].seconds, min(times))
        for runs in table
        if (times := [runs[name].seconds for name in rivals if runs[name]])
    ]
    if pairs:
        yield f"- Speed-up on the better of {' and '.join(rivals)}: {mean(b / a for a, b in pairs)}"
        late = sum(a > 2 * b + 0.3 for a, b in pairs)
        yield f"- Files over twice that peer's time plus 0.3 s: {late}"
    if "muser2" in peers:
        both = [(runs["qxcnf"], runs["muser2"]) for runs in table]
        late = sum(a.seconds > 2 * b.seconds + 0.15 for a, b in both)
        yield f"- Files over twice muser2's time plus 0.15 s: {late}"
        sizes = [(len(a.numbers), len(b.numbers)) for a, b in both if a.done and b.done]
        yield f"- MUS size against muser2's: {mean(a / b for a, b in sizes if a and b)}"
    plots.cactus(solved, settings.limit, settings.out / "cactus.png")


def preferred_beside_textbook(instances, settings):
    yield heading("instance", "textbook s", "solver calls", "preferred s", "solver calls")
    totals, lags = [0, 0], []
    for instance in instances:
        command = [*QXCNF, "stats", instance.path, "--format", "json", "--mode"]
        slow, fast = runs = [
            timed([*command, mode], settings) for mode in ("textbook", "preferred")
        ]
        calls = [json.loads(run.output)["solver_calls"] if run.done else "-" for run in runs]
        if slow.done and fast.done:
            totals = [total + count for total, count in zip(totals, calls, strict=True)]
        lags.append((fast.seconds - slow.seconds, instance.name))
        yield row(instance.name, slow, calls[0], fast, calls[1])
    yield f"\n- Solver calls where both finish: textbook {totals[0]}, preferred {totals[1]}"
    behind = [f"{name} ({lag:.2f} s)" for lag, name in lags if lag > 0.1]
    yield f"- Preferred is over 0.1 s slower on: {', '.join(behind) or 'none'}"


def two_jobs_beside_one(instances, settings):
    yield heading("instance", "one job", "two jobs", "verified")
    speed_ups = []
    for instance in instances:
        one, two = (timed(ours(instance, "--jobs", jobs), settings, jobs) for jobs in (1, 2))
        if one.seconds > 5 and (one.done or two.done):
            speed_ups.append(one.seconds / two.seconds)
        yield row(instance.name, one, two, verified(instance, two, settings))
    yield f"\n- Speed-up where one job takes over 5 s and either finishes: {mean(speed_ups)}"

"""One MUS: beside the peers, its check and a bare solver, in two modes, and with two jobs."""

import json
import sys
from pathlib import Path

from benchmarks import plots
from benchmarks.timing import (
    QXCNF,
    available,
    heading,
    mean,
    row,
    start_up_seconds,
    timed,
    verified,
)

RIVALS = ("hmuc", "mcsmus", "muser2")
PEERS = (*RIVALS, "picomus", "musx.py")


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
    if name == "hmuc":
        return None if instance.grouped else [name, "-muc-print-sol", instance.clean]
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
        limit = settings.limit
        for name in peers:
            command = peer(name, instance, runs["qxcnf"].satisfiable)
            run = runs[name] = command and timed(command, settings, limit=limit)
            if settings.race and run and run.done:
                limit = run.seconds
        table.append(runs)
        check = verified(instance, runs["qxcnf"], settings)
        yield row(instance.name, *map(_cell, runs.values()), check)
    yield ""
    yield from _against_the_best(table, [name for name in RIVALS if name in peers])
    if settings.race:  # a peer that was stopped early might have solved more
        return
    solved = {
        tool: [runs[tool].seconds for runs in table if runs[tool] and runs[tool].done]
        for tool in ["qxcnf", *peers]
    }
    yield f"- Solved, of {len(table)}: " + ", ".join(f"{t} {len(s)}" for t, s in solved.items())
    par2 = {
        tool: (sum(s) + 2 * settings.limit * (len(table) - len(s))) / len(table)
        for tool, s in solved.items()
    }
    yield "- PAR-2 in seconds: " + ", ".join(f"{tool} {score:.1f}" for tool, score in par2.items())
    if "muser2" in peers:
        both = [(runs["qxcnf"], runs["muser2"]) for runs in table]
        start = start_up_seconds(settings)
        ratio = mean(a.seconds / (start + b.seconds) for a, b in both if a.done and b.done)
        yield f"- Time against muser2's plus qxcnf's start-up of {start:.2f} s: {ratio}"
        sizes = [(len(a.numbers), len(b.numbers)) for a, b in both if a.done and b.done]
        yield f"- MUS size against muser2's: {mean(a / b for a, b in sizes if a and b)}"
    plots.cactus(solved, settings.limit, settings.out / "cactus.png")


def _against_the_best(table, rivals):
    pairs = [
        (runs["qxcnf"].seconds, min(times))
        for runs in table
        if (times := [runs[name].seconds for name in rivals if runs[name] and runs[name].done])
    ]
    speed_up = mean(best / ours for ours, best in pairs)
    yield f"- Speed-up on the best of {', '.join(rivals)}, where one finishes: {speed_up}"
    yield f"- Where the best takes under 1 s: {mean(b / ours for ours, b in pairs if b < 1)}"
    yield f"- Where it takes longer: {mean(b / ours for ours, b in pairs if b >= 1)}"
    if slowdowns := [ours / best for ours, best in pairs if best >= 1]:
        yield f"- Longest time against the best, where that takes 1 s: {max(slowdowns):.2f}×"


def beside_baseline(instances, settings):
    start = f"import sys; sys.path.insert(0, {str(settings.baseline)!r}); import qxcnf.__main__"
    speed_ups = []
    yield heading("instance", "baseline", "now", "speed-up", "verified")
    for instance in instances:
        command = ours(instance)
        before = timed([sys.executable, "-c", start, *command[len(QXCNF) :]], settings)
        now = timed(command, settings)
        speed_up = before.seconds / now.seconds
        if before.done:
            speed_ups.append(speed_up)
        yield row(instance.name, before, now, f"{speed_up:.2f}", verified(instance, now, settings))
    least = min(speed_ups, default=0)
    yield f"\n- Where the baseline finishes: {mean(speed_ups)}, and at least {least:.2f}×"


def verify_beside_mus(instances, settings):
    yield heading("instance", "mus", "verify", "ratio")
    answer, ratios = settings.scratch / "answer", []
    for instance in instances:
        search = timed(ours(instance), settings)
        if not search.done or search.satisfiable:
            continue
        answer.write_text(search.output)
        check = timed([*QXCNF, "verify", instance.path, answer], settings)
        ratios.append(check.seconds / search.seconds)
        yield row(instance.name, search, check, f"{ratios[-1]:.2f}")
    yield f"\n- verify against mus: {mean(ratios)}, and at most {max(ratios, default=0):.2f}×"


def beside_one_call(instances, settings):
    yield heading("satisfiable instance", "qxcnf", "CaDiCaL", "ratio")
    script, ratios = Path(__file__).with_name("one_call.py"), []
    for instance in instances:
        if instance.grouped:
            continue
        bare = timed([sys.executable, script, instance.clean], settings)
        if bare.satisfiable:
            search = timed(ours(instance), settings)
            ratios.append(search.seconds / bare.seconds)
            yield row(instance.name, search, bare, f"{ratios[-1]:.2f}")
    yield f"\n- Time against one call of CaDiCaL: {mean(ratios)}"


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
        if one.done or two.done:
            speed_ups.append(one.seconds / two.seconds)
        yield row(instance.name, one, two, verified(instance, two, settings))
    yield f"\n- Speed-up where either finishes: {mean(speed_ups)}"

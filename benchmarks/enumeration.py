"""How many MUSes come in a few seconds: beside ReMUS, UNIMUS and MARCO, and with two jobs."""

import random
import re
import sys

from benchmarks.timing import QXCNF, available, check, heading, mean, row, timed

SECONDS = 5
SAMPLE = 5  # MUSes of each run that `qxcnf verify` checks

# Each peer's options, and how its line for a MUS starts. MUST runs ReMUS by default.
PEERS = {
    "must": ([], "Found MUS"),
    "unimus": ([], "Found MUS"),
    "marco.py": (["--parallel", "MUS", "-v"], "U"),
}


def beside_peers(instances, settings):
    ratios = {name: [] for name in available(PEERS, settings)}
    yield f"MUSes found in {SECONDS} s.\n"
    yield heading("instance", "qxcnf", *ratios)
    for instance in instances:
        ours = _our_count(instance, settings, jobs=1)
        counts = [_peer_count(name, instance, settings) for name in ratios]
        for name, theirs in zip(ratios, counts, strict=True):
            if ours and theirs:
                ratios[name].append(ours / theirs)
        yield row(instance.name, ours, *counts)
    yield ""
    for name, found in ratios.items():
        yield f"- Against {name}: {mean(found)}, and at least {min(found, default=0):.2f}×"


def two_jobs_beside_one(instances, settings):
    ratios = []
    yield f"MUSes found in {SECONDS} s.\n"
    yield heading("instance", "one job", "two jobs")
    for instance in instances:
        one = _our_count(instance, settings, jobs=1)
        two = _our_count(instance, settings, jobs=2)
        if one and two:
            ratios.append(two / one)
        yield row(instance.name, one, two)
    yield f"\n- Two jobs against one: {mean(ratios)}"


def _our_count(instance, settings, jobs):
    """A MUS that comes twice, or one of a sample that is refuted, ends the benchmark."""
    command = [*QXCNF, "enumerate", instance.path, "--kind", "mus", "--jobs", jobs]
    output = timed(command, settings, cores=jobs, limit=SECONDS).output
    muses = re.findall(r"^U(.*)\n", output, re.MULTILINE)
    if len(set(muses)) < len(muses):
        sys.exit(f"{instance.name}: a MUS is listed twice")
    for members in random.Random(0).sample(muses, min(SAMPLE, len(muses))):
        check(instance, f"s UNSATISFIABLE\nv{members} 0\n")
    return len(muses)


def _peer_count(name, instance, settings):
    options, start = PEERS[name]
    output = timed([name, *options, instance.clean], settings, limit=SECONDS).output
    return sum(line.startswith(start) for line in output.splitlines())

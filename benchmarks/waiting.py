"""How long `check` and `explain` keep a user waiting, beside one solve and one MUS."""

import subprocess
import sys
import time
from pathlib import Path

from benchmarks.extraction import ours
from benchmarks.timing import QXCNF, heading, row, timed


def run(instances, settings):
    yield "Seconds.\n"
    yield heading("instance", "CaDiCaL", "check's verdict", "check", "mus", "explain")
    for instance in instances:
        runs = [
            timed(
                [sys.executable, Path(__file__).with_name("one_call.py"), instance.clean], settings
            ),
            f"{min(_verdict_seconds(instance) for _ in range(settings.repeat)):.2f}",
            timed([*QXCNF, "check", instance.path], settings, also_done="is unsatisfiable"),
            timed(ours(instance), settings),
            timed([*QXCNF, "explain", instance.path], settings),
        ]
        yield row(instance.name, *runs)


def _verdict_seconds(instance):
    started = time.perf_counter()
    with subprocess.Popen([*QXCNF, "check", "-q", instance.path], stdout=subprocess.PIPE) as check:
        check.stdout.readline()
        seconds = time.perf_counter() - started
        check.terminate()
        check.stdout.read()
    return seconds

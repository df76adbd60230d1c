"""Run one command on the first few cores; print its seconds, peak KiB and exit code.

A child's peak memory starts from its parent's, so this small process stands in between.
"""

import os
import signal
import sys
import time
from contextlib import suppress


def main(limit, cores, output, *command):
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[-int(cores) :])
    files = [
        (os.POSIX_SPAWN_OPEN, 1, output, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o600),
        (os.POSIX_SPAWN_OPEN, 2, os.devnull, os.O_WRONLY, 0),
    ]
    started = time.perf_counter()
    pid = os.posix_spawnp(command[0], command, os.environ, file_actions=files, setpgroup=0)

    def end(*_):
        with suppress(ProcessLookupError):
            os.killpg(pid, signal.SIGKILL)

    for number in (signal.SIGALRM, signal.SIGINT):
        signal.signal(number, end)
    signal.setitimer(signal.ITIMER_REAL, float(limit))
    _, status, usage = os.wait4(pid, 0)
    seconds = time.perf_counter() - started
    signal.setitimer(signal.ITIMER_REAL, 0)  # else it can end this process on its way out
    end()
    kib = usage.ru_maxrss // (1024 if sys.platform == "darwin" else 1)
    print(seconds, kib, os.waitstatus_to_exitcode(status))


if __name__ == "__main__":
    main(*sys.argv[1:])

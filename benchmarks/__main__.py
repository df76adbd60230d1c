"""python -m benchmarks: time qxcnf beside its peers. docs/performance.md gives the method."""

import argparse
import compileall
import re
import tempfile
from pathlib import Path

import qxcnf
from benchmarks import (
    ablation,
    calls,
    counting,
    enumeration,
    extraction,
    growth,
    instances,
    integers,
    linked,
    questions,
    recording,
    scale,
    sums,
    waiting,
)
from qxcnf.options import TECHNIQUES

PARTS = {
    "mus": extraction.beside_peers,
    "baseline": extraction.beside_baseline,
    "modes": extraction.preferred_beside_textbook,
    "jobs": extraction.two_jobs_beside_one,
    "verify": extraction.verify_beside_mus,
    "satisfiable": extraction.beside_one_call,
    "counting": counting.run,
    "sums": sums.run,
    "linked": linked.run,
    "integers": integers.run,
    "ablation": ablation.run,
    "explain": questions.explain,
    "mcs": questions.mcs,
    "smallest": questions.smallest,
    "cheapest": questions.cheapest,
    "enumerate": enumeration.beside_peers,
    "enumerate-jobs": enumeration.two_jobs_beside_one,
    "growth": growth.run,
    "scale": scale.run,
    "recording": recording.run,
    "waiting": waiting.run,
    "calls": calls.run,
}


def _switches(names):
    if unknown := set(names.split(",")) - {"nothing", *TECHNIQUES}:
        raise argparse.ArgumentTypeError(f"no such switch: {min(unknown)}")
    return names


def main():
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    option = parser.add_argument
    option("--part", action="append", choices=PARTS, help="repeatable (default: mus and calls)")
    option("--corpus", type=Path, help="a folder of instances (default: generated families)")
    option("--tier", action="append", help="repeatable: a tier of the folder's MANIFEST.tsv")
    option("--match", default="", help="only paths that match this regular expression")
    option(
        "--shuffle",
        type=int,
        nargs="+",
        metavar="SEED",
        help="take a copy for each seed, with clauses, variables and signs shuffled",
    )
    option("--limit", type=float, help="seconds for each run (default: 30; generated: 15)")
    option("--repeat", type=int, default=1, help="take the fastest of this many runs")
    option("--race", action="store_true", help="stop a peer once it is behind an earlier peer")
    option("--without", action="append", default=[], metavar="PEER", help="leave a peer out")
    option(
        "--off",
        action="append",
        type=_switches,
        metavar="NAME[,NAME...]",
        help=f"repeatable: what to switch off (default: each of {', '.join(TECHNIQUES)})",
    )
    option("--baseline", type=Path, help="for the part baseline: a checkout of another release")
    option("--out", type=Path, default=Path(__file__).parent / "out", help="folder for results")
    settings = parser.parse_args()
    if "baseline" in (settings.part or ()) and not settings.baseline:
        parser.error("the part baseline needs --baseline")
    settings.limit = settings.limit or (30 if settings.corpus else 15)
    # As installing does; else an environment that writes no bytecode compiles on every run.
    for folder in filter(
        None, (Path(qxcnf.__file__).parent, Path(__file__).parent, settings.baseline)
    ):
        compileall.compile_dir(folder, quiet=1, rx=re.compile(r"/\."))
    settings.out.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        settings.scratch = Path(scratch)
        for part in settings.part or ["mus", "calls"]:
            print(f"\n## {part}\n", flush=True)
            with open(settings.out / f"{part}.md", "w", encoding="utf-8") as table:
                for line in PARTS[part](instances.collect(settings), settings):
                    print(line, flush=True)
                    print(line, file=table)


if __name__ == "__main__":
    main()

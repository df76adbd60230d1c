"""python -m benchmarks.download FOLDER: fetch the public instances that MANIFEST.tsv lists."""

import argparse
import csv
import hashlib
import shutil
import sys
from http.client import HTTPException
from pathlib import Path
from urllib.parse import quote
from urllib.request import urlopen

MANIFEST = Path(__file__).with_name("MANIFEST.tsv")
SERVER = "https://raw.githubusercontent.com"
WAIT_SECONDS = 60


def main(arguments=None):
    parser = argparse.ArgumentParser(prog="python -m benchmarks.download", description=__doc__)
    parser.add_argument("folder", type=Path, help="where they go; keep it outside the project")
    parser.add_argument("--tier", action="append", help="repeatable (default: all)")
    parser.add_argument("--server", default=SERVER, help="has REPOSITORY/COMMIT/PATH")
    settings = parser.parse_args(arguments)
    with open(MANIFEST, encoding="utf-8") as manifest:
        rows = list(csv.DictReader(manifest, delimiter="\t"))
    if settings.tier:
        if unknown := set(settings.tier) - {row["tier"] for row in rows}:
            parser.error(f"no such tier: {min(unknown)}")
        rows = [row for row in rows if row["tier"] in settings.tier]
    settings.folder.mkdir(parents=True, exist_ok=True)
    shutil.copy(MANIFEST, settings.folder)
    missing = 0
    for row in rows:
        try:
            _fetch(row, settings.server, settings.folder / row["path"])
        except (OSError, HTTPException, ValueError) as error:
            print(f"{row['path']}: {error}", file=sys.stderr)
            missing += 1
    print(f"{len(rows) - missing} of {len(rows)} instances are in {settings.folder}")
    return 1 if missing else 0


def _fetch(row, server, target):
    if target.exists() and _checksum(target.read_bytes()) == row["sha256"]:
        return
    source = quote(f"{row['source_repo']}/{row['source_commit']}/{row['source_path']}")
    with urlopen(f"{server}/{source}", timeout=WAIT_SECONDS) as response:
        data = response.read()
    if _checksum(data) != row["sha256"]:
        raise ValueError("the server's file has another checksum, and was not saved")
    target.parent.mkdir(parents=True, exist_ok=True)
    target.write_bytes(data)


def _checksum(data):
    return hashlib.sha256(data).hexdigest()


if __name__ == "__main__":
    sys.exit(main())

import csv
import hashlib
import re
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler
from threading import Thread

import pytest

from benchmarks import download, instances
from qxcnf import read_formula
from tests.support import CAR


@pytest.fixture
def server(tmp_path, monkeypatch):
    """A local server with one file, and a manifest that lists it, a wrong one and an absent one."""
    source = tmp_path / "served" / "owner" / "name" / "c0ffee" / "a #ü.cnf"
    source.parent.mkdir(parents=True)
    source.write_bytes(b"1 0\n")
    checksum = hashlib.sha256(b"1 0\n").hexdigest()
    manifest = tmp_path / "MANIFEST.tsv"
    manifest.write_text(
        "path\ttier\tsource_repo\tsource_commit\tsource_path\tsha256\n"
        f"x/good.cnf\tgood\towner/name\tc0ffee\t{source.name}\t{checksum}\n"
        f"changed.cnf\tbad\towner/name\tc0ffee\t{source.name}\t{checksum[::-1]}\n"
        f"absent.cnf\tbad\towner/name\tc0ffee\tabsent.cnf\t{checksum}\n",
        encoding="utf-8",
    )
    monkeypatch.setattr(download, "MANIFEST", manifest)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    handler = partial(SimpleHTTPRequestHandler, directory=tmp_path / "served")
    with HTTPServer(("127.0.0.1", 0), handler) as local:
        thread = Thread(target=local.serve_forever, args=[0.01])
        thread.start()
        yield f"http://127.0.0.1:{local.server_port}"
        local.shutdown()
        thread.join()


def test_a_download_keeps_only_files_with_the_listed_checksum(server, tmp_path, capsys):
    folder = tmp_path / "corpus"
    assert download.main([str(folder), "--server", server]) == 1
    assert sorted(path.name for path in folder.rglob("*.*")) == ["MANIFEST.tsv", "good.cnf"]
    errors = capsys.readouterr().err
    assert "changed.cnf: the server's file has another checksum" in errors
    assert "absent.cnf: HTTP Error 404" in errors


def test_a_download_fetches_again_only_what_is_damaged(server, tmp_path):
    good = tmp_path / "corpus" / "x" / "good.cnf"
    arguments = [str(tmp_path / "corpus"), "--tier", "good", "--server"]
    good.parent.mkdir(parents=True)
    good.write_bytes(b"1")
    assert download.main([*arguments, server]) == 0
    assert good.read_bytes() == b"1 0\n"
    assert download.main([*arguments, f"{server}/nothing"]) == 0


def test_every_listed_instance_has_a_credit_a_commit_and_a_checksum():
    with open(download.MANIFEST, encoding="utf-8") as manifest:
        rows = list(csv.DictReader(manifest, delimiter="\t"))
    assert len({row["path"] for row in rows}) == len({row["sha256"] for row in rows}) == len(rows)
    for row in rows:
        assert row["credit"]
        assert re.fullmatch("[0-9a-f]{40}", row["source_commit"])
        assert re.fullmatch("[0-9a-f]{64}", row["sha256"])


def test_the_copies_for_the_peers_read_back(tmp_path):
    formula = read_formula(CAR)
    instance = instances.write("car", formula, tmp_path)
    for path in (instance.clean, instance.weighted):
        assert read_formula(path, strict=True).clauses == formula.clauses

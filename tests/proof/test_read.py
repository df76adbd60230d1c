"""Proofs in LRAT's two encodings, and the formats that are refused by name."""

import pytest

from qxcnf import InputError
from qxcnf.input.source import InputFile
from qxcnf.proof.check import BadProof
from qxcnf.proof.read import check_proof_file
from tests.support import assert_one_line, cnf, run

SQUARE = [(1, 2), (1, -2), (-1, 2), (-1, -2)]


def binary(*numbers):
    data = bytearray()
    for number in numbers:
        number = 2 * abs(number) + (number < 0)
        while number > 127:
            data.append(number % 128 + 128)
            number //= 128
        data.append(number)
    return bytes(data)


def test_binary_lrat():
    first = b"a" + binary(500, 1, 0, 1, 2, 0) + b"d" + binary(1, 2, 0)
    check_proof_file(SQUARE, InputFile("p", first + b"a" + binary(501, 0, 500, 3, 4, 0)))
    with pytest.raises(BadProof, match="no clause 1"):
        check_proof_file(SQUARE, InputFile("p", first + b"a" + binary(501, 0, 500, 1, 4, 0)))
    with pytest.raises(BadProof, match="whole step"):
        check_proof_file(SQUARE, InputFile("p", first + b"a" + binary(501, 0, 500)))


@pytest.mark.parametrize(
    ("proof", "name"),
    [
        (b"1 0\nd 1 2 0\n0\n", "a DRAT proof"),
        (b"a\x02\x00a\x00", "binary DRAT"),
        (b"5 1 0 -1 2 0\n", "RAT step"),
        (b"pseudo-Boolean proof version 2.0\n", "VeriPB"),
        (b"o 1 1 2 0\n", "FRAT"),
    ],
)
def test_what_cannot_be_read_is_not_called_wrong(proof, name, tmp_path):
    with pytest.raises(InputError, match=name):
        check_proof_file(SQUARE, InputFile("p", proof))
    (tmp_path / "p").write_bytes(proof)
    assert_one_line(run("verify", "--proof", tmp_path / "p", stdin=cnf(SQUARE)), 2, name)


def test_a_sound_proof_of_a_set_that_is_not_minimal(tmp_path):
    (tmp_path / "p").write_text("6 1 0 1 2 0\n7 0 6 3 4 0\n")
    done = run("verify", "--proof", tmp_path / "p", stdin=cnf([*SQUARE, (3,)]))
    assert done.returncode == 1
    assert done.stdout.startswith("not minimal") and "proof" in done.stdout

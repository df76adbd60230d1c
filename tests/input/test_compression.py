import bz2
import gzip
import lzma
import random
from functools import partial

import pytest

from qxcnf import InputError, read_formula

ALONE = partial(lzma.compress, format=lzma.FORMAT_ALONE)
each_kind = pytest.mark.parametrize(
    "compress",
    [gzip.compress, bz2.compress, partial(lzma.compress, preset=0), partial(ALONE, preset=0)],
    ids=["gzip", "bzip2", "xz", "lzma"],
)


@each_kind
@pytest.mark.parametrize("padding", [0, 4, 70_000])
def test_every_stream_is_read(compress, padding):
    rng = random.Random(0)
    clauses = [(rng.randrange(1, 10**9),) for _ in range(10_000)] + [(1,)] * 30_000
    parts = [b"".join(b"%d 0\n" % clause for clause in clauses), b"", b"-1 ", b"0\n"]
    data = b"".join(compress(part) + bytes(padding) for part in parts)
    assert read_formula(data).clauses == [*clauses, (-1,)]


@each_kind
def test_a_later_stream_cannot_be_cut_off_or_damaged_in_silence(compress):
    first, second = compress(b"1 0\n"), compress(b"-1 0\n")
    for at in range(1, len(second)):
        with pytest.raises(InputError, match="cut off or damaged"):
            read_formula(first + second[:at])
    for at in range(len(second)):
        damaged = second[:at] + bytes([second[at] ^ 0x10]) + second[at + 1 :]
        try:
            clauses = read_formula(first + damaged).clauses
        except InputError:
            continue
        assert clauses == [(1,), (-1,)]  # the byte was a time stamp, or the like


def test_rubbish_after_the_last_stream_is_damage():
    for rubbish in (b"-1 0\n", b"\0"):
        with pytest.raises(InputError, match="xz"):
            read_formula(lzma.compress(b"1 0\n") + rubbish)


@pytest.mark.parametrize(
    "settings",
    [{"preset": preset} for preset in (*range(10), 1 | lzma.PRESET_EXTREME)]
    + [{"filters": [{"id": lzma.FILTER_LZMA1, "lc": 0, "pb": 1, "dict_size": 3 << 12}]}],
)
def test_the_older_lzma_format(settings):
    assert read_formula(ALONE(b"p cnf 1 1\n1 0\n", **settings)).clauses == [(1,)]

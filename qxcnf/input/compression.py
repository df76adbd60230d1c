"""Compressed input, told by its first bytes.

The standard library's file objects stop in silence at padding or at a damaged later stream, and
half a formula must not be answered. So the streams are walked here.
"""

from collections.abc import Iterator
from itertools import chain
from typing import Any

from qxcnf.errors import InputError

CHUNK = 1 << 15
MAX_LAYERS = 4

_MAGIC = {b"\x1f\x8b": "gzip", b"BZh": "bzip2", b"\xfd7zXZ\0": "xz"}
_ARCHIVES = [
    (0, b"\x28\xb5\x2f\xfd", "zstd"),
    (1, b"\x2a\x4d\x18", "zstd"),
    (0, b"PK\x03\x04", "zip"),
    (0, b"PK\x05\x06", "zip"),
    (0, b"7z\xbc\xaf", "7z"),
    (0, b"Rar!", "rar"),
    (0, b"\x04\x22\x4d\x18", "lz4"),
    (0, b"\x1f\x9d", "compress (.Z)"),
    (257, b"ustar\0", "tar"),
    (257, b"ustar  \0", "tar"),
]


def unpacked(chunks: Iterator[bytes], name: str) -> Iterator[bytes]:
    """The data under every layer of compression. Its first chunk is long enough to sniff."""
    for _ in range(MAX_LAYERS + 1):
        head = b""
        while len(head) < 512 and (more := next(chunks, b"")):
            head += more
        for offset, magic, archive in _ARCHIVES:
            if head.startswith(magic, offset):
                advice = "unpack it first (gzip, bzip2, xz and lzma are)"
                raise InputError(name, None, f"{archive} archives are not read: {advice}")
        chunks = chain([head], chunks)
        kind = next((kind for magic, kind in _MAGIC.items() if head.startswith(magic)), None)
        if not (kind or _is_lzma(head)):
            return chunks
        chunks = _decompressed(chunks, kind or "lzma", name)
    raise InputError(name, None, f"compressed more than {MAX_LAYERS} times over")


def _is_lzma(head: bytes) -> bool:
    """Whether it starts like lzma, which has no magic number: settings, a size, and a length."""
    dictionary = int.from_bytes(head[1:5], "little")
    length = int.from_bytes(head[5:13], "little", signed=True)
    is_round = dictionary.bit_count() in (1, 2) or head[:1] == b"\x5d"
    return (
        len(head) > 13 and head[0] < 225 and dictionary >= 4096 and is_round and -2 < length < 2**38
    )


def _decompressed(chunks: Iterator[bytes], kind: str, name: str) -> Iterator[bytes]:
    try:
        yield from filter(None, _streams(chunks, kind))
    except (InputError, MemoryError):
        raise
    except ImportError:
        raise InputError(name, None, f"this Python cannot read {kind}") from None
    except Exception as error:  # each library has exceptions of its own
        raise InputError(name, None, f"the {kind} data is cut off or damaged ({error})") from None


def _streams(chunks: Iterator[bytes], kind: str) -> Iterator[bytes]:
    data = next(chunks)
    while data:
        stream = _decompressor(kind)
        yield stream.decompress(data, CHUNK)
        while not stream.eof:
            # zlib hands back the input that it has not used. The others keep it.
            data = stream.unconsumed_tail if kind == "gzip" else b""
            starved = not data and getattr(stream, "needs_input", True)
            if starved and not (data := next(chunks, b"")):
                raise EOFError("it ends inside a stream")
            yield stream.decompress(data, CHUNK)
        data, padding = _after_padding(stream.unused_data, chunks)
        if kind == "xz" and padding % 4:
            raise ValueError("its padding is not a multiple of four bytes")


def _after_padding(first: bytes, chunks: Iterator[bytes]) -> tuple[bytes, int]:
    """The start of the next stream, if any, and the number of NULs before it."""
    padding = 0
    for chunk in chain([first], chunks):
        data = chunk.lstrip(b"\0")
        padding += len(chunk) - len(data)
        if data:
            break
    return data, padding


def _decompressor(kind: str) -> Any:
    if kind == "gzip":
        import zlib

        return zlib.decompressobj(16 + zlib.MAX_WBITS)
    if kind == "bzip2":
        import bz2

        return bz2.BZ2Decompressor()
    import lzma

    return lzma.LZMADecompressor(lzma.FORMAT_XZ if kind == "xz" else lzma.FORMAT_ALONE)

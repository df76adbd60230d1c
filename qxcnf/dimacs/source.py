"""From a file as it was saved to blocks of whole lines, free of compression and UTF-16."""

import codecs
import io
import os
from collections import deque
from collections.abc import Iterable, Iterator
from importlib import import_module
from typing import BinaryIO

from qxcnf.errors import InputError

MAX_SIZE = 1 << 30
_CHUNK = 1 << 15
_LONG_LINE = 1 << 20
_MAX_LAYERS = 4

_COMPRESSIONS = {
    b"\x1f\x8b": ("gzip", "gzip"),
    b"BZh": ("bzip2", "bz2"),
    b"\xfd7zXZ\0": ("xz", "lzma"),
    b"\x5d\0\0\x80\0": ("lzma", "lzma"),
}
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


def load_path(path: str | os.PathLike[str], max_size: int = MAX_SIZE) -> list[bytes]:
    name = os.fsdecode(path)
    try:
        with open(path, "rb") as stream:
            return load(stream, name, max_size)
    except (OSError, ValueError) as error:
        raise InputError(name, None, getattr(error, "strerror", None) or str(error)) from None


def load(stream: BinaryIO, name: str, max_size: int = MAX_SIZE) -> list[bytes]:
    """Read everything before any of it is parsed, so that too large an input fails fast."""
    try:
        chunks = _read(stream, name, max_size, _MAX_LAYERS)
    except OSError as error:
        raise InputError(name, None, error.strerror or str(error)) from None
    encoding = _wide_encoding(chunks[0]) if chunks else None
    data = _drain(chunks)
    if encoding:
        data = (text.encode() for text in codecs.iterdecode(data, encoding, "replace"))
    return list(_blocks(data))


def decode(line: bytes) -> str:
    """Text in UTF-8, or else in the Western code page."""
    try:
        return line.decode()
    except UnicodeDecodeError:
        return line.decode("cp1252", "backslashreplace")


class _Rewound(io.RawIOBase):
    """A stream with its first bytes put back, since a pipe cannot seek."""

    def __init__(self, head: bytes, rest: BinaryIO) -> None:
        self._head, self._rest = io.BytesIO(head), rest

    def read(self, size: int = -1, /) -> bytes:
        return self._head.read(size) or self._rest.read(size)


def _read(stream: BinaryIO, name: str, max_size: int, layers: int) -> deque[bytes]:
    head = b""
    while len(head) < 512 and (more := stream.read(512)):
        head += more
    for offset, magic, archive in _ARCHIVES:
        if head.startswith(magic, offset):
            problem = f"{archive} archives are not read: unpack it first (gzip, bzip2 and xz are)"
            raise InputError(name, None, problem)
    for magic, (compression, module) in _COMPRESSIONS.items():
        if not head.startswith(magic):
            continue
        if not layers:
            raise InputError(name, None, f"compressed more than {_MAX_LAYERS} times over")
        try:
            unpacked = import_module(module).open(_Rewound(head, stream))
            return _read(unpacked, name, max_size, layers - 1)
        except (InputError, MemoryError):
            raise
        except ImportError:
            raise InputError(name, None, f"this Python cannot read {compression}") from None
        except Exception as error:  # each library has exceptions of its own
            problem = f"the {compression} data is cut off or damaged ({error})"
            raise InputError(name, None, problem) from None
    chunks: deque[bytes] = deque()
    size, chunk = 0, head
    while chunk:
        size += len(chunk)
        if size > max_size:
            limit = "1 GiB" if max_size == MAX_SIZE else f"{max_size} bytes"
            problem = f"larger than the size limit of {limit}; --max-size raises it"
            raise InputError(name, None, problem)
        chunks.append(chunk)
        chunk = stream.read(_CHUNK)
    return chunks


def _drain(chunks: deque[bytes]) -> Iterator[bytes]:
    while chunks:
        yield chunks.popleft()


def _wide_encoding(head: bytes) -> str | None:
    """UTF-16 or UTF-32, told by a byte-order mark or by the NULs around the first character."""
    for encoding in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        first = head[:4].decode(encoding, "replace")[:1]
        if first == "\ufeff" or "\t" <= first <= "~":
            return encoding
    return None


def _blocks(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Blocks that end in a line feed, with every kind of line ending made one."""
    unfinished: list[bytes] = []
    length, after_return = 0, False
    for chunk in chunks:
        text = chunk.removeprefix(b"\n") if after_return else chunk
        after_return = chunk.endswith(b"\r")
        if b"\r" in text:
            text = text.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        end = text.rfind(b"\n") + 1
        if end:
            yield b"".join([*unfinished, text[:end]])
            unfinished, length = [], 0
        elif length > _LONG_LINE and _adds_nothing(unfinished, text):
            continue
        unfinished.append(text[end:])
        length += len(text) - end
    if any(unfinished):
        yield b"".join([*unfinished, b"\n"])


def _adds_nothing(line: list[bytes], text: bytes) -> bool:
    """Whether this is more of a vast comment, or of a number that is far too long already."""
    first, *more = b"".join(line[:3]).lower().split(None, 2) or [b""]
    if first.startswith(b"c"):
        return bool(more or first[1:]) and more[:1] != [b"qx"]
    return text.isdigit() and line[-1].isdigit() and len(line[-1]) > 100


def lines_of(block: bytes) -> list[str]:
    """A block's lines, without byte-order marks and DOS end-of-file marks at their edges."""
    if block.isascii() and b"\x1a" not in block:
        return block.decode().split("\n")[:-1]
    lines = block.split(b"\n")[:-1]
    return [decode(line.removeprefix(codecs.BOM_UTF8)).rstrip("\x1a") for line in lines]

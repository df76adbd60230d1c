"""From a file as it was saved to blocks of whole lines, free of compression and UTF-16."""

import codecs
import os
import time
from collections import deque
from collections.abc import Iterable, Iterator
from typing import BinaryIO

from qxcnf.errors import InputError
from qxcnf.input.compression import CHUNK, unpacked

MAX_SIZE = 1 << 30
_LONG_LINE = 1 << 20
_WAIT_SECONDS = 0.002


def load_path(path: str | os.PathLike[str], max_size: int = MAX_SIZE) -> list[bytes]:
    name = os.fsdecode(path)
    try:
        with open(path, "rb") as stream:
            return load(stream, name, max_size)
    except (OSError, ValueError) as error:
        raise InputError(name, None, getattr(error, "strerror", None) or str(error)) from None


def load(stream: BinaryIO, name: str, max_size: int = MAX_SIZE) -> list[bytes]:
    """Read everything before any of it is parsed, so that too large an input fails fast."""
    chunks: deque[bytes] = deque()
    size = 0
    for chunk in unpacked(_read(stream, name), name):
        size += len(chunk)
        if size > max_size:
            limit = "1 GiB" if max_size == MAX_SIZE else f"{max_size} bytes"
            problem = f"larger than the size limit of {limit}; --max-size raises it"
            raise InputError(name, None, problem)
        chunks.append(chunk)
    encoding = _wide_encoding(chunks[0])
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


def _read(stream: BinaryIO, name: str) -> Iterator[bytes]:
    """Only an empty read is the end: a non-blocking stream gives None while its writer is slow."""
    while True:
        try:
            chunk: bytes | None = stream.read(CHUNK)
        except BlockingIOError:
            chunk = None
        except OSError as error:
            raise InputError(name, None, error.strerror or str(error)) from None
        if chunk is None:
            time.sleep(_WAIT_SECONDS)
        elif chunk:
            yield chunk
        else:
            return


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


def numbered_lines(blocks: list[bytes]) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, stripped."""
    lines = (line.strip() for block in blocks for line in lines_of(block))
    return ((at, line) for at, line in enumerate(lines, 1) if line)

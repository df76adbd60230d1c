"""From a file as it was saved to blocks of whole lines, free of compression and UTF-16."""

import codecs
import os
import time
from collections import deque
from collections.abc import Iterable, Iterator
from functools import cache
from typing import BinaryIO, NamedTuple

from qxcnf.errors import Doubt, InputError, Keyword
from qxcnf.input.compression import CHUNK, unpacked

MAX_SIZE = 1 << 30
MAX_LINE = 1 << 20  # bytes in a line of choices or names, and that are read of a comment
_WAIT_SECONDS = 0.002


class InputFile(NamedTuple):
    """A file that goes with the formula, decompressed but otherwise as it was saved."""

    name: str
    data: bytes

    def blocks(self) -> list[bytes]:
        """Blocks of whole lines. No line is cut short, as a vast DIMACS comment would be."""
        return blocks_of(deque([self.data]), cut_comments=False)

    def text(self) -> str:
        """All of it, with line feeds between the lines."""
        return "\n".join(line for block in self.blocks() for line in lines_of(block))

    def short_lines(self) -> list[tuple[int, str]]:
        """The numbered lines that are not blank. Raises InputError for one past the limit."""
        lines = list(numbered_lines(self.blocks()))
        for line, text in lines:
            if len(text) > MAX_LINE:
                raise InputError(self.name, line, "this line is longer than the limit of 1 MiB")
        return lines

    def encoding_doubts(self) -> list[Doubt]:
        """A warning if it has both UTF-8's accents and bytes that are no UTF-8."""
        if self.data.isascii() or wide_encoding(self.data):
            return []
        try:
            self.data.decode()
        except UnicodeDecodeError as error:
            if not self.data.decode(errors="ignore").removeprefix("\ufeff").isascii():
                line = len(self.data[: error.start + 1].splitlines())
                problem = "this UTF-8 file has bytes that are no UTF-8; read those as Windows-1252"
                return [Doubt(self.name, line, problem)]
        return []


def read_path(path: str | os.PathLike[str], max_size: int = MAX_SIZE) -> deque[bytes]:
    """The decompressed chunks of a file."""
    name = os.fsdecode(path)
    try:
        with open(path, "rb") as stream:
            return read_stream(stream, name, max_size)
    except (OSError, ValueError) as error:
        raise InputError(name, None, getattr(error, "strerror", None) or str(error)) from None


def read_stream(stream: BinaryIO, name: str, max_size: int = MAX_SIZE) -> deque[bytes]:
    """The decompressed chunks of a stream. All are read first, so that the limit fails fast."""
    chunks: deque[bytes] = deque()
    size = 0
    for chunk in unpacked(_read(stream, name), name):
        size += len(chunk)
        if size > max_size:
            limit = "1 GiB" if max_size == MAX_SIZE else f"{max_size} bytes"
            problem = f"larger than the size limit of {limit}; "
            raise InputError(name, None, problem, Keyword("max_size"), " raises it")
        chunks.append(chunk)
    return chunks


def blocks_of(chunks: deque[bytes], cut_comments: bool = True) -> list[bytes]:
    """Blocks of whole lines, free of UTF-16. The chunks are used up, to save memory."""
    encoding = wide_encoding(chunks[0])
    data = _drain(chunks)
    if encoding:
        data = (text.encode() for text in codecs.iterdecode(data, encoding, "replace"))
    return list(_blocks(data, cut_comments))


def decode(line: bytes) -> str:
    """Text in UTF-8. Each byte that is no UTF-8 is read in the Western code page."""
    try:
        return line.decode()
    except UnicodeDecodeError:
        return line.decode(errors="surrogateescape").translate(_stray_bytes())


@cache
def _stray_bytes() -> dict[int, str]:
    """Python's "surrogateescape" turns byte b of invalid UTF-8 into the code point 0xDC00 + b."""
    return {
        0xDC00 + byte: bytes([byte]).decode("cp1252", "backslashreplace")
        for byte in range(128, 256)
    }


def _read(stream: BinaryIO, name: str) -> Iterator[bytes]:
    """A stream's chunks. A non-blocking stream gives None while its writer is slow."""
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
        chunk = chunks.popleft()
        for start in range(0, len(chunk), 2 * CHUNK):
            yield chunk[start : start + 2 * CHUNK]


def wide_encoding(head: bytes) -> str | None:
    """UTF-16 or UTF-32, told by a byte-order mark or by the NULs around the first character."""
    if b"\0" not in head[:4] and head[:2] not in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE):
        return None  # without loading four codecs
    for encoding in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        first = head[:4].decode(encoding, "replace")[:1]
        if first == "\ufeff" or "\t" <= first <= "~":
            return encoding
    return None


def _blocks(chunks: Iterable[bytes], cut_comments: bool) -> Iterator[bytes]:
    """Blocks of lines, with every kind of line ending made one. The last line may have none."""
    unfinished: list[bytes] = []
    length = 0
    after_return = False
    for chunk in chunks:
        text = chunk.removeprefix(b"\n") if after_return else chunk
        after_return = chunk.endswith(b"\r")
        if b"\r" in text:
            text = text.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        end = text.rfind(b"\n") + 1
        if end:
            yield b"".join([*unfinished, text[:end]])
            unfinished = []
            length = 0
        elif cut_comments and length > MAX_LINE and _adds_nothing(unfinished, text):
            continue
        unfinished.append(text[end:])
        length += len(text) - end
    if any(unfinished):
        yield b"".join(unfinished)


def _adds_nothing(line: list[bytes], text: bytes) -> bool:
    """Whether this is more of a vast comment, or of a number that is far too long already."""
    first, *more = b"".join(line[:3]).lower().split(None, 2) or [b""]
    if first.startswith(b"c"):
        return bool(more or first[1:]) and more[:1] != [b"qx"]
    return text.isdigit() and line[-1].isdigit() and len(line[-1]) > 100


def lines_of(block: bytes) -> list[str]:
    """A block's lines, without byte-order marks and DOS end-of-file marks at their edges."""
    if not block:
        return []
    block = block.removesuffix(b"\n")
    if block.isascii() and b"\x1a" not in block:
        return block.decode().split("\n")
    lines = block.split(b"\n")
    return [decode(line.removeprefix(codecs.BOM_UTF8)).rstrip("\x1a") for line in lines]


def unended_line(blocks: list[bytes]) -> int | None:
    """The number of the last line, if it has no line end. It may then be cut anywhere."""
    if not blocks or blocks[-1].endswith(b"\n"):
        return None
    return sum(block.count(b"\n") for block in blocks) + 1


def numbered_lines(blocks: list[bytes]) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, stripped."""
    lines = (line.strip() for block in blocks for line in lines_of(block))
    return ((at, line) for at, line in enumerate(lines, 1) if line)

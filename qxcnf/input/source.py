"""From a file as it was saved to blocks of whole lines, in UTF-8, free of compression."""

import os
import re
import time
from collections import deque
from collections.abc import Iterable, Iterator
from typing import BinaryIO, NamedTuple

from qxcnf.errors import InputError, Keyword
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
        return blocks_of(deque([self.data]), self.name, cut_comments=False)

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


def blocks_of(chunks: deque[bytes], name: str, cut_comments: bool = True) -> list[bytes]:
    """Blocks of whole lines in UTF-8, unless it is a binary model. The chunks are used up."""
    if is_binary_model(chunks[0]):
        return [b"".join(_drain(chunks))]
    if not all(map(bytes.isascii, chunks)):
        data = b"".join(_drain(chunks))
        chunks.append(decoded(data).text.encode())
    if b"\0" in chunks[0][:2]:
        raise InputError(name, 1, "this is no text, or UTF-16 without its byte-order mark")
    return list(_blocks(_drain(chunks), cut_comments))


def is_binary_model(start: bytes) -> bool:
    """Whether it opens as CP-SAT's model does: with its variables, perhaps after its name."""
    # In protobuf, 0x12 opens a variable. A line feed opens the name, and its length comes next, in
    # one or two bytes. An answer that has no set is only a name.
    if start.startswith(b"\x12") or re.fullmatch(rb"\n.\(qxcnf: [\w, -]+\)", start, re.DOTALL):
        return True
    if not (name := re.match(rb"\n(?:([\x00-\x7f])|([\x80-\xff])([\x01-\x7f]))", start)):
        return False
    length = name[1][0] if name[1] else name[2][0] - 128 + 128 * name[3][0]
    return start.startswith(b"\x12", name.end() + length)


class Decoded(NamedTuple):
    text: str
    encoding: str
    mark: bytes  # of the byte order, if it has one

    def encoded(self, text: str) -> bytes:
        return self.mark + text.encode(self.encoding)


def decoded(data: bytes) -> Decoded:
    from bs4.dammit import UnicodeDammit  # too slow to import for a file in ASCII

    found = UnicodeDammit(data, user_encodings=["utf-8", "windows-1252", "latin-1"])
    mark = data[: len(data) - len(found.markup)]
    return Decoded(found.unicode_markup or "", found.original_encoding or "utf-8", mark)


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
    lines = block.decode(errors="replace").removesuffix("\n").split("\n") if block else []
    if block.isascii() and b"\x1a" not in block:
        return lines
    return [line.removeprefix("\ufeff").rstrip("\x1a") for line in lines]


def unended_line(blocks: list[bytes]) -> int | None:
    """The number of the last line, if it has no line end. It may then be cut anywhere."""
    if not blocks or blocks[-1].endswith(b"\n"):
        return None
    return sum(block.count(b"\n") for block in blocks) + 1


def numbered_lines(blocks: list[bytes]) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, stripped."""
    lines = (line.strip() for block in blocks for line in lines_of(block))
    return ((at, line) for at, line in enumerate(lines, 1) if line)

"""Helpers for messages: users' text made harmless, and counted nouns."""

import re

# Control characters, line separators, marks that reorder text, and lone surrogates.
_STEERING = r"[\x00-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff]"


def printable(text: str) -> str:
    """Spell out control characters, so that text cannot steer a terminal or end a line."""
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def storable(text: str) -> str:
    """Text for a file that is read back. Unlike `printable`, it keeps odd spaces and joiners."""
    if text.isprintable():
        return text
    return re.sub(_STEERING, lambda found: printable(found[0]), text)


def quoted(text: str, most: int = 60) -> str:
    """A short, harmless excerpt."""
    return f"'{printable(text[:most])}{'...' if len(text) > most else ''}'"


def counted(number: int, noun: str, plural: str = "") -> str:
    return f"{number} {noun if number == 1 else plural or noun + 's'}"


def listed(words: list[str], joint: str) -> str:
    """Such as "a, b and c"."""
    return f"{', '.join(words[:-1])} {joint} {words[-1]}" if words[1:] else "".join(words)


def capitalised(text: str) -> str:
    """The text with a capital first. Unlike `str.capitalize`, it leaves the rest alone."""
    return text[:1].upper() + text[1:]


def dot_label(lines: list[str]) -> str:
    """The lines as a quoted label. Graphviz reads backslash codes and entities even in quotes."""
    escapes = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})
    short = (line if len(line) <= 200 else line[:200] + "..." for line in lines)
    return '"' + "\\n".join(line.translate(escapes) for line in short) + '"'

"""Text as a Graphviz label."""


def dot_label(lines: list[str]) -> str:
    """The lines as a quoted label. Graphviz reads backslash codes and entities even in quotes."""
    escapes = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})
    short = (line if len(line) <= 200 else line[:200] + "..." for line in lines)
    return '"' + "\\n".join(line.translate(escapes) for line in short) + '"'

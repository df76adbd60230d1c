"""One file a format, from a result to pieces of text."""

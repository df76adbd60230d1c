"""One MUS: `find.py` lists the techniques, and each has a file."""

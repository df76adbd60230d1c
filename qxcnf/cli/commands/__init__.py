"""One file a command. `main.py` finds each by its name."""

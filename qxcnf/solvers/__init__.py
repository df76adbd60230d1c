"""Whatever answers a test: are these members satisfiable? `interface.py` says how."""

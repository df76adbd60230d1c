"""Searches in child processes, so that a deadline, a signal or a crash leaves an answer."""

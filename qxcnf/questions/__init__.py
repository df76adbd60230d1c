"""A file or folder for each question: its search, its answer when stopped, and its text.

A function `ask_...` runs in the caller's process, and is all that a command or the Python interface
needs. It runs a `find_...` in a child process, where that goes on to its end or is killed.
"""

"""The part of `qxcnf run` that runs inside the user's script, perhaps under another interpreter.

It needs only the standard library, imports its own files relatively, and writes plain data.
"""

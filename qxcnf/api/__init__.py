"""The Python interface: functions that make and save a formula, and one for each question."""

"""Running any function in a child process, so that a deadline, a signal or a crash is survived."""

"""The searches for sets, which run in a child process. `questions/` starts them."""

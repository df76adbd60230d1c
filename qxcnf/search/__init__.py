"""The searches for sets of members, which run in a child process. `questions/` starts them."""

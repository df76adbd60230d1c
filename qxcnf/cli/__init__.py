"""The command line: options, one file a command, and messages and exit codes."""

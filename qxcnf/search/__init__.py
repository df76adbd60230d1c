"""One file a question. Each function runs in the calling process, to the end."""

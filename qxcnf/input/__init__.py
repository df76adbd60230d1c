"""From bytes to data: a folder or file for each kind of input."""

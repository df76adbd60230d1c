"""Variable names, from comments or from a separate map."""

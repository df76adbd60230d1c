"""What the user asks of a model: a file for each format of choices."""

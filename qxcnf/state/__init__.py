"""What a search knows, free of any solver."""

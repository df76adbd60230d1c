"""From bytes to a formula or a saved answer."""

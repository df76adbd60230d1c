"""The modes `smallest` and `cheapest`."""

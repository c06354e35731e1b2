"""Internal: what only the frozen app needs."""

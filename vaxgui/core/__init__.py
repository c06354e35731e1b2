"""Internal: the mathematics. No Qt, no files."""

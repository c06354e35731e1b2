"""Internal: the open project, its undo history and background jobs."""

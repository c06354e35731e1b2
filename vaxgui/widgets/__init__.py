"""Internal: Qt views, one panel or plot a file."""

"""The yearly table, and what it shows by itself."""

"""A model with its values and years, and the edits to one."""

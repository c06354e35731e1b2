"""Stage 1: a file becomes sheets of text."""

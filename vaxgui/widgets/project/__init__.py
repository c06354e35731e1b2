"""Opening and saving projects from the window."""

"""Stage 4: the chosen cells become a value a year."""

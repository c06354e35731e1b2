"""Stage 3: names and the user's choices pick the cells of each series."""

"""Stage 2: a sheet becomes tables, with dates, labels and measures."""

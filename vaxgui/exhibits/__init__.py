"""Internal: plots, tables and sentences described as data, for the screen and for export."""

"""Learns the constants of the `auto` forecast from a table of many countries."""

"""Screens every place of a file for falls in coverage."""

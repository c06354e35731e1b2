"""Bounded least squares from many starts, for any model."""

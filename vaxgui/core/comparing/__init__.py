"""Fits of several models, ranked only against those to the same values."""

"""Draws a plot's description with pyqtgraph."""

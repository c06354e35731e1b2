"""The equilibria, the δ–m map and the bifurcation diagram of a scenario."""

from vaxgui.exhibits.regime_map import regime_map

__all__ = ["regime_map"]

"""The Regimes tab."""

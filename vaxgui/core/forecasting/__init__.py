"""Internal: forecasts, learned or from a fit up to a cut-off; their backtests and what-ifs."""

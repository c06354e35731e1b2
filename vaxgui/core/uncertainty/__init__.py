"""Internal: how sure a fit is, by bootstrap, profile likelihood and sensitivity analysis."""

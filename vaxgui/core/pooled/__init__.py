"""Quantiles of what followed, in many countries, after a history like this one."""

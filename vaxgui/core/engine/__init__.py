"""The integrator: one kernel for a single run and for thousands side by side."""

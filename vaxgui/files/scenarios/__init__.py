"""A scenario in forms that run elsewhere: as SBML, and as a Python script."""

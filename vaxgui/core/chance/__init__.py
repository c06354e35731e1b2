"""The norms model with chance in it, followed through the data by a particle filter."""

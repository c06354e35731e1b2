"""The long-run behaviour of the imitation models at their baseline risk."""

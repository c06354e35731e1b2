"""Running a scenario, once or in batches."""

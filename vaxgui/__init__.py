"""A workbench for vaccine scares."""

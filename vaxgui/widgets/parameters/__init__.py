"""The panel that edits the scenario."""

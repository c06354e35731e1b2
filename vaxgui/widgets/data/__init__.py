"""The Data tab: importing files, and editing the yearly table."""

"""Freezes the app and packs it, one system a module. It is no part of the app."""

"""The Tipping points tab."""

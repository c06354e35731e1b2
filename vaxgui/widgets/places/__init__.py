"""The Places tab."""

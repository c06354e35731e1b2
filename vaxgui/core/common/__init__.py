"""Small tools that know nothing of vaccines."""

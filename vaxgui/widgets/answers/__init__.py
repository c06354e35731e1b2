"""The Answers tab."""

"""What one text says: a number, a period or a known word. Every stage uses these."""

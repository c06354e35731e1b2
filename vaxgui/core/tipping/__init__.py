"""Where runs end, and the smallest pushes that change it."""

"""Shows results. A view lays data out and never computes it."""

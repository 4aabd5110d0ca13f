"""canAda, a small subset of Ada, built on the toolkit's public API alone."""

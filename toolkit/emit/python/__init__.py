"""The Python back end. What it writes is run from memory by `load`."""

"""The `toolkit` command. Each module parses its arguments, calls the library, and shows the result."""

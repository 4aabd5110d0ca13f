"""One module for each output format. They know blocks, and nothing of grammars."""

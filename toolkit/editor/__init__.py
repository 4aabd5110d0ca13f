"""What an editor is told about open files. Start with `service.py`: a service answers in spans and plain data.

`specs/` is the service for .l, .g and .y files, and `language/` that for a parser's own texts. `protocol/` serves
either over LSP, and alone imports pygls. `highlighting/` and `vscode/` colour specs with no server.
"""

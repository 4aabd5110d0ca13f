"""What an editor is told about open files. Start with `service.py`: a service answers in spans and plain data.

`specs/` is the service for .l, .g and .y files. `protocol/` serves any service over LSP, and alone imports pygls.
"""

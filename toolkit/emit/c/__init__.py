"""The C back end: scanners with flex's interface and parsers with bison's, from the templates beside this file."""

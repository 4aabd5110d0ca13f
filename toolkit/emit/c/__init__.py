"""The C back end: a scanner with flex's interface, from the templates beside this file."""

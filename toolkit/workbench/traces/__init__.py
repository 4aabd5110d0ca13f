"""Follows an input through a scanner or a parser. Tables and a text go in, and the steps come out, as data.

Start with `ll_trace.py`. `sentence.py` cuts the text into the word that it and `lr_trace.py` read.
"""

"""The pages of a course's exercises: a student's marks, FIRST of a string, and the CYK table.

In: what `workbench/` found. Out: blocks, and JSON. Start with `marks.py`.
"""

"""Renders data as JSON, with one entry on each line. Trees may be of any depth."""

from __future__ import annotations

import json
from typing import Any

from toolkit.runtime.trees.tree import Tree

_LEVELS = 2  # deeper values stay on one line
_SHORT = 60  # and so do those with fewer characters than this


def render_json(data: Any, level: int = 0) -> str:
    if isinstance(data, Tree):
        return data.to_json()
    if isinstance(data, dict):
        entries = [f"{json.dumps(key)}: {render_json(value, level + 1)}" for key, value in data.items()]
        return "{" + _laid_out(entries, level) + "}"
    if isinstance(data, list | tuple):
        return "[" + _laid_out([render_json(value, level + 1) for value in data], level) + "]"
    return json.dumps(data)


def _laid_out(entries: list[str], level: int) -> str:
    if level >= _LEVELS or sum(map(len, entries)) < _SHORT:
        return ", ".join(entries)
    margin = "\n" + " " * level
    return ",".join(f"{margin} {entry}" for entry in entries) + margin

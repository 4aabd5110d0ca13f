"""Renders data as JSON, with one entry on each line. Trees may be of any depth."""

from __future__ import annotations

import json
from typing import Any

from toolkit.runtime.trees.tree import Tree

_LEVELS = 2  # deeper values stay on one line


def render_json(data: Any, level: int = 0) -> str:
    if isinstance(data, Tree):
        return data.to_json()
    if isinstance(data, dict):
        parts, brackets = [f"{json.dumps(key)}: {render_json(value, level + 1)}" for key, value in data.items()], "{}"
    elif isinstance(data, list | tuple):
        parts, brackets = [render_json(value, level + 1) for value in data], "[]"
    else:
        return json.dumps(data)
    if level >= _LEVELS or sum(map(len, parts)) < 60:
        return brackets[0] + ", ".join(parts) + brackets[1]
    margin = "\n" + " " * level
    return brackets[0] + ",".join(f"{margin} {part}" for part in parts) + margin + brackets[1]

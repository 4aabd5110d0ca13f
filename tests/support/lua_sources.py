"""The Lua files that are installed, such as those of Debian's lua-penlight."""

from pathlib import Path


def installed_lua():
    """By path. Each version of Lua has links to the same files. Lua reads bytes, which Latin-1 keeps."""
    paths = sorted({path.resolve() for path in Path("/usr/share/lua").rglob("*.lua")})
    return {path: path.read_bytes().decode("latin-1") for path in paths}

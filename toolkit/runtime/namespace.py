"""The globals of a spec's code. Each run has its own, which the scanner and the grammar share."""

from __future__ import annotations

import sys
from collections.abc import Callable, Container, Mapping
from types import CodeType, FunctionType
from typing import Any

Names = dict[str, Any]
GeneratedCode = Mapping[str, Callable[..., Any]]  # the functions that were made from one spec, by name


def module_names(code: GeneratedCode) -> Names:
    """Those that Python gives every module."""
    return {name: code.get(name) for name in ("__name__", "__file__", "__builtins__")}


def bound_to(names: Names, function: Callable[..., Any]) -> Callable[..., Any]:
    """The same generated function, with `names` for its globals. It gets all else that it needs as arguments."""
    return FunctionType(function.__code__, names)


def import_all(names: Names, kept: Container[str], module: str) -> None:
    """`from module import *`, which Python refuses inside a function. It does not replace the `kept` names."""
    found = {name: names[name] for name in ("__name__", "__builtins__")}
    exec(f"from {module} import *", found)
    names.update((name, value) for name, value in found.items() if name not in kept)


def is_users(names: Names, name: str) -> bool:
    """Whether the spec defines this function itself."""
    return getattr(names.get(name), "__globals__", None) is names


def is_named_in(code: GeneratedCode, name: str) -> bool:
    pending = [each.__code__ for each in code.values() if isinstance(each, FunctionType)]
    while pending:
        body = pending.pop()
        if name in body.co_names:
            return True
        pending += [each for each in body.co_consts if isinstance(each, CodeType)]
    return False


def call_main(names: Names) -> int | None:
    """Call the spec's `main()` or `main(argv)`, and give the status that it returns, if any."""
    main = names["main"]
    required = main.__code__.co_argcount - len(main.__defaults__ or ())
    status = main(sys.argv) if required else main()
    return status if isinstance(status, int) else None

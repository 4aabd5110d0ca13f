"""The classes that a spec's code defines. Each run makes them anew, so pickle cannot find them, and must say why."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NoReturn

from toolkit.runtime.namespace import Names
from toolkit.text.catalogue import say


def explain_own_classes(block: Any, names: Names) -> None:
    """After a `block` of code has run. Only its first run searches the names, so a spec with no class pays nothing."""
    if not hasattr(block, "class_names"):
        block.class_names = [name for name, value in names.items() if _is_own_class(value, block)]
    for name in block.class_names:
        if _is_own_class(names.get(name), block):
            _explain_when_pickled(names[name])


def _is_own_class(value: Any, block: Any) -> bool:
    module = block.__globals__  # in a standalone module, it also holds the runtime's classes
    is_from_here = isinstance(value, type) and value.__module__ == module["__name__"]
    return is_from_here and module.get(value.__name__) is not value


def _explain_when_pickled(own_class: Any) -> None:
    its_own_way = vars(own_class).get("__reduce_ex__")

    def reduce(self: Any, protocol: int) -> Any:
        recipe = its_own_way(self, protocol) if its_own_way else super(own_class, self).__reduce_ex__(protocol)
        if isinstance(recipe, str) or not any(each is type(self) for each in (recipe[0], *recipe[1])):
            return recipe  # it does without its class
        return _ForCopiesOnly(recipe[0], type(self).__qualname__), *recipe[1:]

    type.__setattr__(own_class, "__reduce_ex__", reduce)
    for name, inner in vars(own_class).items():
        if isinstance(inner, type) and inner.__qualname__ == f"{own_class.__qualname__}.{name}":
            _explain_when_pickled(inner)


class _ForCopiesOnly:
    """The function that makes an instance again. `copy` calls it, while `pickle` tries to store it."""

    def __init__(self, make: Callable[..., Any], class_name: str) -> None:
        self._make, self._class_name = make, class_name

    def __call__(self, *arguments: Any) -> Any:
        return self._make(*arguments)

    def __reduce__(self) -> NoReturn:
        from pickle import PicklingError

        raise PicklingError(
            say(
                "cannot pickle an instance of {name}: a class in a spec's code is made anew for each run; "
                "move it to a module beside the spec, and import it from there",
                name=self._class_name,
            )
        )

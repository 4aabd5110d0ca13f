"""A step of the pipeline: computed once, on demand, and never raising on a faulty spec."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, wraps
from typing import Any, Generic, NamedTuple, TypeVar

from toolkit.spec.sizes import room_for_nesting
from toolkit.text.diagnostics import Diagnostic, SpecError
from toolkit.text.log import DiagnosticLog

Computed = TypeVar("Computed")


class Outcome(NamedTuple, Generic[Computed]):
    """What a stage has, which is None if a fault stopped it, and all that it and the stages it used had to say."""

    value: Computed | None
    diagnostics: tuple[Diagnostic, ...] = ()

    @property
    def failed(self) -> bool:
        return any(each.severity == "error" for each in self.diagnostics)

    def use(self, log: DiagnosticLog) -> Computed:
        """The value, even if it lacks the faulty parts of a spec. Raises SpecError if there is none."""
        log.add(self.diagnostics)
        if self.value is None:
            log.stop_on_errors()
            raise SpecError(*self.diagnostics)
        return self.value

    def get(self) -> Computed:
        """The same, for a caller that has already shown the diagnostics."""
        return self.use(DiagnosticLog())

    def require(self, log: DiagnosticLog) -> Computed:
        """The value, if there has been no error so far. Raises SpecError otherwise."""
        require_all(log, self)
        return self.use(log)


def require_all(log: DiagnosticLog, *outcomes: Outcome[Any]) -> None:
    """So that one run tells the faults of them all."""
    for outcome in outcomes:
        log.add(outcome.diagnostics)
    log.stop_on_errors()


def stage(compute: Callable[[Any, DiagnosticLog], Computed]) -> cached_property[Outcome[Computed]]:
    """Makes an attribute of a method, which reports to its `log` or raises SpecError."""

    @wraps(compute)
    def outcome(pipeline: Any) -> Outcome[Computed]:
        log, value = DiagnosticLog(), None
        with log.collecting(), room_for_nesting():
            value = compute(pipeline, log)
        return Outcome(value, tuple(log.diagnostics))

    return cached_property(outcome)

"""Runs one job at a time beside the server. The next job stops it.

A job is stopped as Ctrl-C stops a command: by an exception, wherever it is. So no algorithm has to ask whether it is
still wanted, and a loop in a user's action ends too.
"""

from __future__ import annotations

import ctypes
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import suppress
from contextvars import copy_context
from queue import SimpleQueue

Step = Callable[[], object]
Job = Iterator[Step]  # it may be stopped while it works out a step, but never during one
_STACK_BYTES = 64 << 20  # a spec may nest deep, and some systems give a thread little
_PATIENCE = 0.02  # seconds between two attempts to stop a job


class _Cancelled(BaseException):
    pass


class Background:
    def __init__(self) -> None:
        self._waiting: SimpleQueue[threading.Thread] = SimpleQueue()
        self._wanted: Job | None = None
        self._foreman = threading.Thread(target=self._take_turns, daemon=True)

    def start(self, job: Job) -> None:
        """It speaks the caller's language."""
        self._wanted = job
        self._waiting.put(threading.Thread(target=copy_context().run, args=(self._run, job), daemon=True))
        if self._foreman.ident is None:
            threading.stack_size(_STACK_BYTES)
            self._foreman.start()

    def stop(self) -> None:
        self.start(iter(()))

    def _take_turns(self) -> None:
        worker = self._waiting.get()
        while True:
            worker.start()
            following = self._waiting.get()
            while worker.is_alive():
                _interrupt(worker)
                worker.join(_PATIENCE)
            worker = following

    def _run(self, job: Job) -> None:
        with suppress(_Cancelled):
            while job is self._wanted and (step := _next_step(job)) and job is self._wanted:
                step()


def _next_step(job: Job) -> Step | None:
    return next(job, None)


def _interrupt(worker: threading.Thread) -> None:
    """Not during an import, which would leave modules half made."""
    assert worker.ident
    if frame := sys._current_frames().get(worker.ident):
        running = [each.f_code for each, _ in traceback.walk_stack(frame)]
        if _next_step.__code__ in running and not any("importlib._bootstrap" in each.co_filename for each in running):
            ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(worker.ident), ctypes.py_object(_Cancelled))

"""How a long computation runs: its deadline, its workers and its progress bar."""

from __future__ import annotations

import os
import pickle
import platform
import signal
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError, Executor
from contextlib import contextmanager
from math import inf, isnan
from typing import Any

from .._display.progress import Progress
from .._errors import LimitError, WorkerError
from .._sage import AlarmInterrupt

#: Singular has global state, so a worker with several threads runs one job at a time.
_SINGULAR = threading.Lock()


class _TimeUp(Exception):
    """The deadline has passed."""


class Run:
    """The settings and the clock of one call."""

    def __init__(
        self, executor: Executor | None = None, timeout: Any = None, progress: bool = False
    ) -> None:
        if executor is not None and not isinstance(executor, Executor):
            raise TypeError(
                "executor must be a concurrent.futures.Executor; "
                "for a Dask client, pass client.get_executor()"
            )
        self._executor = executor
        self._deadline = time.monotonic() + _seconds(timeout)
        self.progress = Progress(bool(progress))

    def __enter__(self) -> Run:
        return self

    def __exit__(self, *_: object) -> None:
        self.progress.close()

    def check(self) -> None:
        """Leave the enclosing :meth:`until_deadline` if the time is up."""
        if time.monotonic() >= self._deadline:
            raise _TimeUp

    @contextmanager
    def until_deadline(self) -> Iterator[None]:
        """Run a block, and leave it quietly when the time is up, even from inside Singular."""
        start = time.monotonic()
        left = self._deadline - start
        armed = 0 < left < 1e8 and threading.current_thread() is threading.main_thread()
        # There is one timer. If the user's alarm is due first, it stays; else it is put back.
        users = signal.getitimer(signal.ITIMER_REAL)[0] if armed else 0
        armed = armed and not 0 < users <= left and _alarm_is_sages()
        try:
            try:
                if armed:
                    signal.setitimer(signal.ITIMER_REAL, left)
                yield
            finally:
                if armed:
                    rest = users and max(users - (time.monotonic() - start), 1e-3)
                    signal.setitimer(signal.ITIMER_REAL, rest)
        except _TimeUp:
            pass
        except AlarmInterrupt:
            if not armed:
                raise

    def each(self, function: Callable[..., Any], jobs: Sequence[tuple[Any, ...]]) -> Iterator[Any]:
        """Yield ``function(*job)`` for each job in turn, from the workers if there are any."""
        futures = []
        try:
            if self._executor is not None:
                with _worker_errors():
                    for job in jobs:
                        payload = pickle.dumps((function, job))
                        futures.append(self._executor.submit(_work, payload, _process()))
            for index, job in enumerate(jobs):
                self.check()
                reply = None
                if futures:
                    with _worker_errors():
                        reply = futures[index].result()
                result = function(*job) if reply is None else pickle.loads(reply)
                if isinstance(result, LimitError):
                    raise result
                yield result
        finally:
            for future in futures:
                future.cancel()


def _seconds(timeout: Any) -> float:
    try:
        seconds = inf if timeout is None else float(timeout)
    except (TypeError, ValueError):
        seconds = -1
    if seconds < 0 or isnan(seconds):
        raise ValueError(f"timeout must be a number of seconds, 0 or more, not {timeout!r}")
    return seconds


def _alarm_is_sages() -> bool:
    """Tell whether no Python handler has taken the alarm signal over from Sage."""
    return not callable(signal.getsignal(signal.SIGALRM))


@contextmanager
def _worker_errors() -> Iterator[None]:
    try:
        yield
    except (Exception, CancelledError) as error:
        raise WorkerError(
            f"the executor lost a job ({type(error).__name__}: {error}); if a worker died, "
            "perhaps for lack of memory, start a new executor or run without one"
        ) from error


def _process() -> tuple[str, int]:
    return platform.node(), os.getpid()


def _work(payload: bytes, caller: tuple[str, int]) -> bytes | None:
    """Run one job; a thread of the caller's own process hands it back, as Sage is not thread-safe."""
    if caller == _process():
        return None
    with _SINGULAR:
        function, job = pickle.loads(payload)
        try:
            return pickle.dumps(function(*job))
        except LimitError as error:
            return pickle.dumps(error)

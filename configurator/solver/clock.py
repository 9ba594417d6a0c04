"""The time limit, and the place where long work reports how far it is."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

Progress = Callable[[str], None]


class OutOfTime(Exception):
    pass


class Clock:
    def __init__(self, limit: float = math.inf, progress: Progress | None = None) -> None:
        self.limit = limit
        self._deadline = time.monotonic() + limit
        self._progress = progress

    @property
    def left(self) -> float:
        return self._deadline - time.monotonic()

    def check(self) -> None:
        if self.left <= 0:
            raise OutOfTime

    def report(self, doing: str) -> None:
        if self._progress:
            self._progress(doing)

    def grant(self, share: float) -> None:
        """From now, a share of the limit more."""
        self._deadline = time.monotonic() + share * self.limit

    @contextmanager
    def paused(self) -> Iterator[None]:
        start = time.monotonic()
        yield
        self._deadline += time.monotonic() - start

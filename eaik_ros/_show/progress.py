"""Shows how far a long run has come."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable

_QUIET_SECONDS = 1.0  # a run shorter than this shows nothing


class Progress:
    """A `progress(done, total)` callback. Lines go to `report`, or else to standard error."""

    def __init__(self, label: str, report: Callable[[str], object] | None = None) -> None:
        self._label = label
        self._report = report
        self._in_place = report is None and sys.stderr.isatty()
        self._started = time.monotonic()
        self._shown: int | None = None

    def __call__(self, done: int, total: int) -> None:
        percent = 100 * done // total
        if self._shown is None:
            if done == total or time.monotonic() - self._started < _QUIET_SECONDS:
                return
        elif percent < min(100, self._shown + (1 if self._in_place else 10)):
            return
        self._shown = percent
        line = f"{self._label}: {percent}%"
        if self._report:
            self._report(line)
        elif self._in_place:
            print(f"\r{line}", end="\n" if done == total else "", file=sys.stderr, flush=True)
        else:
            print(line, file=sys.stderr)

"""How a reader says what it assumed."""

from __future__ import annotations

import inspect
import warnings


class DescriptionWarning(UserWarning):
    """The description was read, but on an assumption that is worth a look."""


def warn(message: str) -> None:
    """Points at the first caller outside this package."""
    package = __name__.partition(".")[0]
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == package:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, DescriptionWarning, stacklevel=level)

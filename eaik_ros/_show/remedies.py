"""The solver names its remedies as Python does. The command and the viewer have other names."""

from __future__ import annotations

import math
import re

_TOLERANCE = re.compile(r"; with_tolerance\((\S+), (\S+)\), or that [^,]*, accepts it")
_FREEDOMS = "relax, position_only or approximate"


def in_flags(reason: str, degrees: bool) -> str:
    def flags(found: re.Match[str]) -> str:
        angle = f"{math.degrees(float(found[2])):.2g}" if degrees else found[2]
        return f"; --position-tolerance {found[1]} --orientation-tolerance {angle} accepts it"

    reason = _TOLERANCE.sub(flags, reason)
    return reason.replace(_FREEDOMS, "--spin-axis, --position alone or --approximate")


def in_switches(reason: str) -> str:
    return _TOLERANCE.sub("", reason).replace(_FREEDOMS, "freeing the roll or the orientation")

"""The plain description of a chain that readers produce and the core takes."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


class Joint(NamedTuple):
    """A moving joint, with the fixed joints before it folded into `origin`."""

    name: str
    slides: bool
    origin: Array  # 4x4, in the moved frame of the joint before
    axis: Array  # in the joint's own frame
    lower: float  # infinite for a continuous joint
    upper: float
    mimic: tuple[str, float, float] | None = None  # leader, multiplier, offset


class Chain(NamedTuple):
    """Moving joints from base to tip. The links' names are empty where a description has none."""

    joints: list[Joint]
    tool: Array  # 4x4, the tip in the moved frame of the last joint
    base: str = ""
    tip: str = ""

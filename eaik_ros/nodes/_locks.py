"""Holds joints for one request, and sees when a lock would make the arm jump."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import lru_cache

import numpy as np

from ._arms import Arm, Solver
from ._robot_model import State

# The plugin's, in src/moveit/locks.cpp.
_FOLLOWING_ERROR = 0.01  # radians or metres from its lock within which a joint is there
_LONGEST_STEP = 0.05, 0.1  # metres and radians that Servo, Pilz or a Cartesian path usually takes


def held_joints(arm: Arm[Solver], seed: State, locked: Mapping[str, float | None]) -> State:
    """A request's locks, and the joints that stay at the seed or as near as their limits let."""
    limits = dict(zip(arm.solver.joint_names, arm.solver.limits))
    held = {}
    for name, value in {**dict.fromkeys(arm.at_seed), **locked}.items():
        ends = limits.get(name, (0, 0))  # `lock` refuses an unknown name
        held[name] = float(np.clip(seed.get(name, 0.0), *ends)) if value is None else value
    return held


def holding(solver: Solver, held: State) -> Solver:
    return _lock(solver, tuple(held.items())) if held else solver


@lru_cache(maxsize=64)
def _lock(solver: Solver, held: tuple[tuple[str, float], ...]) -> Solver:
    return solver.lock(dict(held))


def distant_lock(locked: State, seed: State) -> str:
    """Words for a joint that the seed has away from its lock, or none."""
    for name, value in locked.items():
        if abs(seed.get(name, value) - value) > _FOLLOWING_ERROR:
            return f"{name!r} is at {seed[name]:g}, but is locked at {value:g}"
    return ""


def is_step(gaps: Iterable[tuple[float, float]]) -> bool:
    """Whether every goal is a small step away; a gap is in metres and radians."""
    return all(np.less_equal(gap, _LONGEST_STEP).all() for gap in gaps)

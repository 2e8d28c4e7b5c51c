"""Joint motions whose poses are known to have a path, and what is measured on one."""

import numpy as np


def smooth_motion(arm, seed, count=100):
    """A curve between random postures. It stays in their hull, and so inside the limits."""
    start, bend, end = arm.sample(np.random.default_rng(seed), 3)
    return np.linspace(start, bend, count) + np.linspace(0, 1, count)[:, None] * (
        np.linspace(bend, end, count) - np.linspace(start, bend, count)
    )


def steps(path):
    return np.abs(np.diff(path, axis=0))


def travel(path, seed=None):
    return steps(path if seed is None else np.vstack([seed, path])).sum()

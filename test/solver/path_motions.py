"""Joint motions whose poses are known to have a path, and what is measured on one."""

import numpy as np


def curve(start, bend, end, count):
    """Bezier's. It stays in the hull of the three postures, and so inside the limits."""
    early, late = np.linspace(start, bend, count), np.linspace(bend, end, count)
    return early + np.linspace(0, 1, count)[:, None] * (late - early)


def smooth_motion(arm, seed, count=100):
    return curve(*arm.sample(np.random.default_rng(seed), 3), count)


def steps(path):
    return np.abs(np.diff(path, axis=0))


def travel(path, seed=None):
    return steps(path if seed is None else np.vstack([seed, path])).sum()

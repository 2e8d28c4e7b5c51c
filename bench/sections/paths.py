"""Paths: the share followed, travel, time and memory, and two published tasks."""

from __future__ import annotations

import ctypes
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import numpy as np

from eaik_ros import Robot
from eaik_ros._model.chain import Array
from eaik_ros._model.postures import random_postures
from eaik_ros.cli._pose_table import read_table

from ..arms import configured
from ..machine import memory
from ..manual import microseconds, number, share, table
from ..run import Blocks, Run, Skipped

TORCH = [0.6, 0.0, 0.8]  # an axis of the tip that is no joint's
POSES = 200
PANDA_SPEEDS = np.array([2.175] * 4 + [2.61] * 3)  # radians a second

Answer = TypeVar("Answer")


def timed(call: Callable[..., Answer], *arguments: object) -> tuple[Answer, float]:
    start = time.thread_time()
    return call(*arguments), time.thread_time() - start


def steps(q: Array) -> Array:
    return np.abs(np.diff(q, axis=0))


def curve(robot: Robot, count: int, seed: int) -> Array:
    """A quadratic Bezier curve of random postures, which stays inside the limits as they do."""
    s = np.linspace(0, 1, count)[:, None]
    return np.hstack([(1 - s) ** 2, 2 * s * (1 - s), s**2]) @ random_postures(robot, 3, seed=seed)


def stepwise(robot: Robot, poses: Array, q: Array, max_step: float) -> bool:
    """Whether `ik_nearest` from pose to pose gets through."""
    for pose in poses:
        before, nearest = q, robot.ik_nearest(pose, q)
        if nearest is None or np.abs(nearest - before).max() > max_step:
            return False
        q = nearest
    return True


def random_paths(run: Run) -> str:
    arms = dict(run.chains("abb_irb2400", "ur5", "panda", "kuka_iiwa14"))
    arms |= {f"{name}, roll free": arms[name].relax(spin=TORCH) for name in ("ur5", "panda")}
    rows, count = [], run.samples(100)
    for name, robot in arms.items():
        ratios, seconds, greedy = [], 0.0, 0
        for seed in range(count):
            known = curve(robot, POSES, seed)
            poses, max_step = robot.fk(known), 2 * steps(known).max()
            pieces, spent = timed(robot.ik_segments, poses, known[0], max_step)
            seconds += spent
            greedy += stepwise(robot, poses, known[0], max_step)
            if len(pieces) == 1:
                ratios.append(steps(np.vstack([known[0], *pieces])).sum() / steps(known).sum())
        travel = [f"{np.median(ratios):.3f}×", f"{max(ratios):.3f}×"] if ratios else ["-", "-"]
        shares = [share(len(ratios) / count), share(greedy / count)]
        rows.append([name, *shares, *travel, microseconds(seconds / count / POSES)])
    header = ["Arm", "Followed", "By `ik_nearest`", "Median travel", "Most travel", "µs a pose"]
    return table(header, rows)


def long_paths(run: Run) -> str:
    robot, rows = configured("Panda").robot, []
    middle, half = robot.limits.mean(axis=1), np.ptp(robot.limits, axis=1) / 2
    for count in (run.samples(10**power) for power in (3, 4, 5)):
        phases = np.outer(np.arange(count), 0.002 * np.sqrt([2, 3, 5, 7, 11, 13, 17]))
        known = middle + 0.6 * half * np.sin(phases)
        poses, max_step = robot.fk(known), 2 * steps(known).max()
        ctypes.CDLL(None).malloc_trim(0)  # or the search would reuse memory counted in `before`
        Path("/proc/self/clear_refs").write_text("5")  # forgets this process's peak so far
        before = memory("self/status", "VmRSS")
        seconds = timed(robot.ik_path, poses, known[0], max_step)[1]
        peak = memory("self/status", "VmHWM") - before
        cells = [number(seconds), microseconds(seconds / count), number(peak / 1e6)]
        rows.append([f"{count:,}", *cells, number(peak / count / 1e3)])
    return table(["Poses", "Seconds", "µs a pose", "Peak memory (MB)", "kB a pose"], rows, words=0)


def circle(run: Run) -> list[str]:
    robot = dict(run.chains("abb_irb2400"))["abb_irb2400"].relax(spin="z")
    angles = np.linspace(0, 2 * np.pi, POSES)
    poses = np.tile(np.diag([1.0, -1, -1, 1]), (POSES, 1, 1))
    poses[:, :3, 3] = [0.9, 0, 0.8] + 0.2 * np.c_[np.cos(angles), np.sin(angles), 0 * angles]
    q, seconds = timed(robot.ik_path, poses)
    return ["Circle", f"{steps(q).sum():.3f} rad", number(seconds * 1e3)]


def iklink(run: Run) -> list[str]:
    urdf, csv = (run.robots.parent / f"paths/iklink_panda.{kind}" for kind in ("urdf", "csv"))
    if not (urdf.is_file() and csv.is_file()):
        raise Skipped(f"its last table needs {urdf} and {csv} (see --robots)")
    robot = Robot.from_urdf(urdf, "panda_link0", "panda_hand")
    path = read_table(csv, degrees=False, timed=True)
    max_step = np.outer(np.diff(np.array(path.times)), PANDA_SPEEDS)
    pieces, seconds = timed(robot.ik_segments, np.array(path.poses), None, max_step)
    return ["IKLink's path", f"{len(pieces) - 1} reconfigurations", number(seconds * 1e3)]


def measure(run: Run) -> Blocks:
    yield "long-paths", long_paths(run)
    yield "paths", random_paths(run)
    yield "path-tasks", table(["Task", "Result", "ms"], [circle(run), iklink(run)], words=2)

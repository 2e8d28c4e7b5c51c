"""Each joint along a path, against its limits."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from .._model.chain import Array
from ..robot import Robot
from .figures import BLUE, GREY, ORANGE, RED, PlotPath, figure, grid, literal

_MARGIN = 0.08  # of a panel's range, past the limits
_FURTHEST_LIMIT = 4 * np.pi  # from the curve: one further off would flatten it, and is not drawn


def plot_path(
    robot: Robot,
    pieces: Sequence[Array],
    times: Sequence[float] | None,
    max_step: Array,
    degrees: bool,
    path: PlotPath,
) -> None:
    """A panel for each joint that moves and, if steps are bounded, one for how near they come."""
    q = np.vstack(pieces)
    starts = np.cumsum([len(piece) for piece in pieces[:-1]], dtype=int)
    along = np.array(range(1, len(q) + 1) if times is None else times, dtype=np.float64)
    joints = [j for j, name in enumerate(robot.joint_names) if name not in robot.locked]
    bounded = bool(np.isfinite(max_step).any()) and len(q) > 1
    count = max(len(joints) + bounded, 1)
    rows, columns = grid(count, 2)
    with figure(path, 5.5 * columns, 1.9 * rows + 0.6) as drawing:
        panels = [drawing.add_subplot(rows, columns, index + 1) for index in range(count)]
        for axes, joint in zip(panels, joints):
            _draw_joint(axes, robot, joint, along, q[:, joint], starts, degrees)
        if bounded:
            shares = (np.abs(np.diff(q, axis=0)) / max_step).max(axis=1)
            shares[starts - 1] = np.nan
            _draw_shares(panels[-1], along[1:], shares, "velocity limit" if times else "--max-step")
        for axes in panels:
            axes.margins(x=0.01)
            for start in starts:
                axes.axvline(along[start - 1 : start + 1].mean(), color=GREY, linestyle=":")
        for axes in panels[-columns:]:
            axes.set_xlabel("pose" if times is None else "time (s)")
        parts = f" in {len(pieces)} segments, apart at the dotted lines" * (len(pieces) > 1)
        drawing.suptitle(literal(f"{robot.tip}: {len(q)} poses{parts}; limits in red"), size=12)


def _draw_joint(
    axes: Any, robot: Robot, joint: int, along: Array, values: Array, starts: Any, degrees: bool
) -> None:
    turns = robot.joint_types[joint] == "revolute"
    scale, unit = (180 / np.pi, "deg") if turns and degrees else (1.0, "rad" if turns else "m")
    lengths = np.diff([0, *starts, len(values)])
    alone = np.repeat(lengths == 1, lengths)  # a line of one point would not show
    axes.plot(np.insert(along, starts, np.nan), np.insert(scale * values, starts, np.nan), BLUE)
    axes.plot(along[alone], scale * values[alone], ".", color=BLUE)

    limits = robot.limits[joint]
    ends = np.array([values.min(), values.max()])
    shown = np.abs(limits - ends) < _FURTHEST_LIMIT
    ends = scale * np.where(shown, limits, ends)
    view = ends + np.array([-1, 1]) * _MARGIN * (np.ptp(ends) or 1)
    for limit, edge in zip(ends[shown], view[shown]):
        axes.axhspan(limit, edge, color=RED, alpha=0.15, linewidth=0)
        axes.axhline(limit, color=RED, linewidth=0.8)
    axes.set(ylim=view, ylabel=unit)
    axes.set_title(literal(robot.joint_names[joint]), loc="left", size=10)


def _draw_shares(axes: Any, along: Array, shares: Array, bound: str) -> None:
    axes.plot(along, 100 * shares, ORANGE)
    axes.axhline(100, color=RED, linewidth=0.8)
    axes.set(ylim=(0, 100 * (1 + _MARGIN)), ylabel="%")
    axes.set_title(f"the joint that is nearest its {bound}", loc="left", size=10)

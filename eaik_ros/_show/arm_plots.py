"""An arm drawn as a stick figure: its axes, or each solution of a pose."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._model.chain import Array
from ..robot import Robot
from .figures import BLUE, GREEN, GREY, ORANGE, RED, PlotPath, figure, grid, literal

_MOST_PANELS = 16  # more solutions than these share one panel
_MOST_OVERLAID = 500
_AXIS_LENGTH = 0.16  # of the arm's size, to each side of the joint


def plot_axes(robot: Robot, path: PlotPath) -> None:
    """The arm at zero with each joint's axis, and the point that remodelling chose on it."""
    joints = robot._chain().joints
    frames = robot._solver.frames(np.zeros(robot.dof))
    remodelled = robot._solver.remodelled_points()
    polyline = _polyline(frames)
    size = _size(polyline)
    with figure(path, 9, 7) as drawing:
        axes: Any = drawing.add_subplot(projection="3d", computed_zorder=False)
        axes.plot(*polyline.T, "o-", color=GREY, linewidth=3, alpha=0.5, label="joint origins")
        drawn = [polyline]
        for index, (joint, frame, point) in enumerate(zip(joints, frames, remodelled)):
            direction = frame[:3, :3] @ joint.axis / np.linalg.norm(joint.axis)
            along = (point - frame[:3, 3]) @ direction
            reach = _AXIS_LENGTH * size * (1 + 0.08 * index)  # keeps shared axes' numbers apart
            ends = frame[:3, 3] + np.outer(
                [min(0, along) - reach / 2, max(0, along) + reach], direction
            )
            held = " (locked)" if joint.name in robot.locked else ""
            label = literal(f"{index + 1}: {joint.name}{held}")
            axes.plot(*ends.T, "--" if joint.slides else "-", color=f"C{index}", label=label)
            axes.text(*ends[1], str(index + 1), color=f"C{index}", size=12, weight="bold")
            drawn.append(ends)
        axes.scatter(
            *remodelled.T,
            marker="D",
            s=45,
            c="black",
            depthshade=False,
            zorder=3,
            label="remodelled points",
        )
        _draw_frame(axes, frames[-1], size)
        _fit(axes, np.vstack(drawn))
        axes.set(xlabel="x (m)", ylabel="y (m)", zlabel="z (m)")
        axes.legend(loc="upper left", bbox_to_anchor=(1.08, 0.9), frameon=False)
        drawing.suptitle(literal(f"{robot.method}: {robot.class_name}"), size=12)


def plot_solutions(robot: Robot, solutions: Array, path: PlotPath) -> None:
    """A panel for each solution, with the others faint behind it; or all in one, if many."""
    step = -(-len(solutions) // _MOST_OVERLAID)
    frames = [robot._solver.frames(q) for q in solutions[::step]]
    polylines = np.array([_polyline(each) for each in frames])
    size = _size(polylines.reshape(-1, 3))
    shown = range(len(solutions)) if len(solutions) <= _MOST_PANELS else range(1)
    rows, columns = grid(len(shown), 4)
    inches = 7 if len(shown) == 1 else 3.2
    with figure(path, inches * columns, inches * rows + 0.3) as drawing:
        for index in shown:
            axes: Any = drawing.add_subplot(rows, columns, index + 1, projection="3d")
            for polyline in polylines:
                axes.plot(*polyline.T, color=GREY, linewidth=0.7, alpha=0.3)
            axes.plot(*polylines[index].T, "o-", color=ORANGE, linewidth=3, markerfacecolor="black")
            axes.plot(0, 0, 0, "s", color="black", markersize=8)
            _draw_frame(axes, frames[index][-1], size)
            _fit(axes, polylines.reshape(-1, 3))
            axes.set_title(f"solution {index + 1}")
        thinned = f", one in {step} drawn" if step > 1 else ""
        drawing.suptitle(f"{len(solutions)} in all, nearest first{thinned} (metres)", size=12)


def _polyline(frames: Array) -> Array:
    return np.vstack([np.zeros(3), frames[:, :3, 3]])


def _size(points: Array) -> float:
    return float(np.ptp(points, axis=0).max()) or 1.0


def _draw_frame(axes: Any, frame: Array, size: float) -> None:
    for direction, colour in zip(frame[:3, :3].T, (RED, GREEN, BLUE)):
        axes.plot(*(frame[:3, 3] + np.outer([0, 0.1 * size], direction)).T, color=colour, lw=2)


def _fit(axes: Any, points: Array) -> None:
    """Equal scales, so that right angles look right."""
    centre, half = (points.min(axis=0) + points.max(axis=0)) / 2, 0.55 * _size(points)
    for name, middle in zip("xyz", centre):
        axes.set(**{f"{name}lim": (middle - half, middle + half)})
    axes.set_box_aspect((1, 1, 1))
    axes.locator_params(nbins=4)
    axes.tick_params(labelsize=7, pad=0)

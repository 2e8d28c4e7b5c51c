"""The share of an arm's poses that each lock still reaches."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from matplotlib.lines import Line2D

from .._model.postures import moving_joints
from ..locks import Lock
from ..locks._choice import NOTHING_TO_LOCK
from ..locks._geometry import value_range
from ..locks._survey import (
    ALGEBRAIC,
    CLOSED_FORM,
    DEGENERATE,
    NUMERICAL,
    SWEEP_STEPS,
    Survey,
    Trial,
)
from .figures import BLUE, GREEN, GREY, ORANGE, RED, PlotPath, figure, grid, literal

if TYPE_CHECKING:
    from ..robot import Robot

_MARKERS: dict[int, dict[str, Any]] = {
    CLOSED_FORM: {"label": "closed-form", "color": GREEN, "marker": "o"},
    ALGEBRAIC: {"label": "algebraic", "color": BLUE, "marker": "s"},
    NUMERICAL: {"label": "numerical", "color": GREY, "marker": "^"},
    DEGENERATE: {"label": "degenerate", "color": RED, "marker": "x"},
}
_BEST: dict[str, Any] = {"label": "best value", "color": ORANGE, "marker": "*", "markersize": 15}


def plot_locks(
    robot: Robot,
    locks: Sequence[Lock],
    path: PlotPath,
    samples: int = 500,
    progress: Callable[[int, int], None] | None = None,
) -> None:
    """One panel for each joint. Where a lock holds more, they stay as in the joint's best lock."""
    if not locks:
        raise ValueError(NOTHING_TO_LOCK)
    survey, names = Survey(robot, samples), moving_joints(robot)
    rows, columns = grid(len(names), 4)
    with figure(path, 3.2 * columns, 2.6 * rows + 0.6) as drawing:
        grades = set()
        for index, name in enumerate(names):
            best = next(lock for lock in locks if name in lock.joints)
            values = {*survey.values_to_try(name, best.held, SWEEP_STEPS), best.held[name]}
            trials = [survey.trial({**best.held, name: value}) for value in sorted(values)]
            grades |= {trial.grade for trial in trials}
            _draw_joint(drawing.add_subplot(rows, columns, index + 1), robot, name, best, trials)
            if progress:
                progress(index + 1, len(names))
        styles = [*(_MARKERS[grade] for grade in sorted(grades)), _BEST]
        handles = [Line2D([], [], linestyle="", **style) for style in styles]
        drawing.legend(handles=handles, loc="upper right", ncol=len(handles), frameon=False)
        drawing.suptitle("Poses still reached with a joint held", x=0.01, ha="left", size=12)


def _draw_joint(axes: Any, robot: Robot, name: str, best: Lock, trials: list[Trial]) -> None:
    def points(chosen: list[Trial]) -> tuple[list[float], list[float]]:
        return [trial.held[name] for trial in chosen], [100 * trial.coverage for trial in chosen]

    axes.plot(*points([t for t in trials if t.grade != DEGENERATE]), color=GREY, linewidth=0.8)
    if not best.degenerate:
        axes.plot(best.held[name], 100 * best.coverage, **_BEST)
    for grade, style in _MARKERS.items():
        chosen = [trial for trial in trials if trial.grade == grade]
        axes.plot(*points(chosen), linestyle="", markersize=4, **style)
    others = [f"{joint} = {value:.3g}" for joint, value in best.held.items() if joint != name]
    axes.set_title(literal("\nwith ".join([name, *others])), size=9 if others else 10)
    slides = robot.joint_types[robot.joint_names.index(name)] == "prismatic"
    axes.set(xlabel="held at (m)" if slides else "held at (rad)", ylabel="coverage (%)")
    axes.set_ylim(-4, 104)
    lower, upper = value_range(robot, name)
    axes.update_datalim([(lower, 0), (upper, 0)])
    axes.grid(alpha=0.3)

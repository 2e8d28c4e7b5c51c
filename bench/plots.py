"""The plots of docs/performance.md."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from eaik_ros._show.figures import BLUE, GREY, figure

from .manual import DOCS, microseconds
from .race import OURS, Result


def times(name: str, panels: Mapping[str, Sequence[Result]]) -> None:
    """A dot for each result, on one logarithmic scale."""
    heights = [len(results) + 1 for results in panels.values()]
    with figure(
        DOCS / "images" / name, 7, 0.17 * sum(heights) + 0.3 * len(panels) + 0.4
    ) as drawing:
        grid = drawing.add_gridspec(len(panels), height_ratios=heights)
        for place, (title, results) in zip(range(len(panels)), panels.items()):
            axes = drawing.add_subplot(grid[place], sharex=drawing.axes[0] if place else None)
            for row, result in enumerate(results):
                point = (result.seconds * 1e6, row)
                axes.plot(*point, "o", color=BLUE if result.label.startswith(OURS) else GREY)
                label = microseconds(result.seconds)
                axes.annotate(label, point, (6, 0), textcoords="offset points", va="center")
            axes.set_yticks(range(len(results)), [f"{r.arm}: {r.label}" for r in results])
            axes.set(xscale="log", ylim=(len(results) - 0.3, -0.7), xmargin=0.12)
            axes.set_title(title, loc="left")
            axes.grid(color="0.92")
            axes.set_axisbelow(True)
        axes.set_xlabel("µs for each pose")

"""Runs the chosen sections, prints their tables and, if asked, rewrites the manual's."""

from __future__ import annotations

import argparse
import sys
import time
from collections.abc import Callable
from pathlib import Path

from . import ROOT, machine, manual
from .run import Blocks, Run, Skipped
from .sections import (
    closed_form,
    core,
    general,
    goals,
    kinds,
    moveit,
    paper,
    paths,
    redundant,
    scaling,
    supported,
    trees,
)

SECTIONS: dict[str, Callable[[Run], Blocks]] = {
    "machine": machine.describe,
    "kinds": kinds.measure,
    "closed-form": closed_form.measure,
    "general": general.measure,
    "calibrated": general.calibrated,
    "nearest": redundant.nearest,
    "sweep": redundant.against_sweep,
    "point-and-axis": goals.point_and_axis,
    "goals": goals.other_goals,
    "paths": paths.measure,
    "trees": trees.measure,
    "scaling": scaling.measure,
    "latency": core.latency,
    "arithmetic": core.arithmetic,
    "paper": paper.measure,
    "arms": supported.every_arm,
    "moveit": moveit.measure,
    "redundant": supported.redundant_arms,
}
BY_NAME_ONLY = "redundant"


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m bench", description=__doc__)
    add = parser.add_argument
    add("sections", nargs="*", help=f"of {', '.join(SECTIONS)}; default: all but {BY_NAME_ONLY}")
    add("--quick", action="store_true", help="few samples: tries the code, and measures little")
    add("--write", action="store_true", help="rewrite the tables and plots in docs/")
    add("--robots", type=Path, default=ROOT.parent / "shared/robots", help="URDFs and index.json")
    add("--build", type=Path, default=ROOT / "build/eaik_ros", help="CMake's build folder")
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.sections if name not in SECTIONS]:
        parser.error(f"no section {', '.join(unknown)}; there are {', '.join(SECTIONS)}")
    return arguments


def main() -> None:
    arguments = parse()
    run = Run(arguments.quick, arguments.write, arguments.robots, arguments.build)
    for name in arguments.sections or [name for name in SECTIONS if name != BY_NAME_ONLY]:
        start = time.perf_counter()
        try:
            for block, text in SECTIONS[name](run):
                print(f"\n## {block}\n\n{text}", flush=True)
                if run.write:
                    manual.rewrite(block, f"{text}\n\n<sub>{machine.stamp(run)}</sub>")
        except Skipped as reason:
            print(f"\n{name} is skipped: {reason}", file=sys.stderr)
        else:
            print(f"\n{name} took {time.perf_counter() - start:.0f} s", file=sys.stderr)


if __name__ == "__main__":
    main()

"""The C++ interface, as bench/core measures it."""

from __future__ import annotations

import platform
import re
import subprocess
from collections import Counter

import numpy as np

from eaik_ros._core import instruction_set

from .. import peers
from ..arms import Arm, configured, words
from ..manual import microseconds, number, share, table
from ..run import Blocks, Run, Skipped
from ..workloads import KINDS as KINDS_OF_POSE
from ..workloads import poses_of

PROGRAM = "core/bench_core"
REGISTERS = {"baseline": "%xmm", "avx2": "%ymm", "avx512": "%zmm"}
KINDS = {
    "multiply": re.compile(r"v?(mul|fn?m(add|sub)\d+)pd"),
    "add": re.compile(r"v?(add|sub)pd"),
    "divide": re.compile(r"v?(div|sqrt)pd"),
}


def _ask(run: Run, mode: str, count: int, arm: Arm, more: str = "") -> list[list[str]]:
    axes, offsets, _ = arm.geometry
    limits = np.where(np.isfinite(arm.robot.limits), arm.robot.limits, [-np.pi, np.pi])
    chain = f"{len(axes)} {words(np.hstack([axes, offsets[:-1], limits]))} {words(offsets[-1])}"
    command = [str(run.program(PROGRAM)), mode, str(count)]
    output = subprocess.check_output(command, input=f"{chain} {more}", text=True)
    return [line.split() for line in output.splitlines()]


def latency(run: Run) -> Blocks:
    run.program(PROGRAM)
    arms = [configured("UR5"), configured("IRB 6640"), peers.ssik_arm("CRX-10iA/L")]
    rows = []
    for arm in [*arms, configured("Panda"), peers.ssik_arm("iiwa 14")]:
        count = run.samples(20_000 if arm.robot.dof == 6 else 5_000)
        for kind in KINDS_OF_POSE:
            poses = arm.without_tool_rotation(poses_of(kind, arm, count))
            figures = [
                [float(figure) for figure in line]
                for line in _ask(run, "latency", count, arm, words(poses[:, :3]))
            ]
            times = [microseconds(seconds) for call in figures for seconds in call[:2]]
            _, _, solved, searched, _ = figures[0]
            error = f"{max(call[4] for call in figures):.0e}" if solved else ""
            rows.append([arm.name, kind, *times, share(solved), f"{searched:.2%}", error])
    calls = [f"`{call}`, {part}" for call in ("nearest", "solve") for part in ("median", "99.9th")]
    header = ["Arm", "Poses", *calls, "Solved", "Last resort", "Largest error"]
    yield "latency", table(header, rows, words=2)


def _vector_instructions(run: Run) -> dict[int, str]:
    """The kind of each instruction that works on the widest registers, by its address."""
    command = ["objdump", "--disassemble", "--no-show-raw-insn", str(run.program(PROGRAM))]
    pattern = rf"^ *([0-9a-f]+):\t(\w+) .*{REGISTERS[instruction_set()]}"
    found = re.findall(pattern, subprocess.check_output(command, text=True), re.MULTILINE)
    return {
        int(address, 16): next((k for k, names in KINDS.items() if names.fullmatch(name)), "other")
        for address, name in found
    }


def arithmetic(run: Run) -> Blocks:
    if platform.machine() != "x86_64":
        raise Skipped("it counts x86-64 instructions")
    kinds, traced, rows = _vector_instructions(run), run.samples(256), []
    for arm in (configured("UR5"), configured("IRB 6640")):
        executed = Counter[str]()
        for address, times in _ask(run, "trace", traced, arm):
            executed[kinds.get(int(address), "scalar")] += int(times)
        multiply, add, divide, other = (executed[kind] / traced for kind in [*KINDS, "other"])
        seconds = {name: float(value) for name, value in _ask(run, "rates", traced, arm)}
        least = max(
            multiply * seconds["multiply"],
            (multiply + add) * seconds["mixed"],
            divide * seconds["divide"],
        )
        counts = [executed.total() / traced, multiply, add, divide, other]
        peaks = " / ".join(number(1e-9 / seconds[k]) for k in ("multiply", "mixed", "divide"))
        figures = [number(least * 1e9), number(seconds["pose"] * 1e9)]
        nearness = f"{least / seconds['pose']:.0%}"
        rows.append([arm.name, *(f"{n:.0f}" for n in counts), peaks, *figures, nearness])
    header = [
        "Arm",
        "Instructions",
        "Multiply",
        "Add",
        "Divide",
        "Other vector",
        "Peak rates (per ns)",
    ]
    yield "arithmetic", table([*header, "Limit (ns)", "Measured (ns)", "Of the limit"], rows)

"""A tree's pickled state: built-in types alone, as a robot's is."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from .chain import Joint

FORMAT_VERSION = 1


def store(
    base: str, tips: Sequence[Any], options: Mapping[str, Any], weights: list[float] | None
) -> dict[str, Any]:
    def plain(joint: Joint) -> dict[str, Any]:
        return joint._asdict() | {"origin": joint.origin.tolist(), "axis": joint.axis.tolist()}

    return {
        "version": FORMAT_VERSION,
        "base": base,
        "tips": [
            {
                "name": name,
                "joints": [plain(Joint(*joint)) for joint in joints],
                "tool": tool.tolist(),
                "relaxation": relaxation,
            }
            for name, joints, tool, relaxation in tips
        ],
        "locked": options["locked"],
        "tolerance": options["tolerance"],
        "joint_weights": weights,
    }


def restore(state: Mapping[str, Any]) -> tuple[Any, ...]:
    """The arguments of `store`."""
    try:
        if state["version"] > FORMAT_VERSION:
            raise ValueError(
                f"this Tree was pickled in format {state['version']} by a newer eaik_ros, and "
                f"this one reads up to format {FORMAT_VERSION}; upgrade eaik_ros"
            )
        tips = [
            (tip["name"], [Joint(**j) for j in tip["joints"]], tip["tool"], tip["relaxation"])
            for tip in state["tips"]
        ]
        options = {name: state[name] for name in ("locked", "tolerance")}
        return state["base"], tips, options, state["joint_weights"]
    except (KeyError, TypeError) as error:
        raise ValueError(f"this pickled Tree is damaged: {error!r}") from None

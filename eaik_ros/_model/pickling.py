"""A robot's pickled state: built-in types alone, so that it outlives our classes and numpy's."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from .chain import Chain, Joint

FORMAT_VERSION = 2

# The solver's options that each format holds. One that a format lacks keeps its default.
_OPTIONS: dict[int, tuple[str, ...]] = {1: ("locked", "free_joints")}
_OPTIONS[2] = (*_OPTIONS[1], "relaxation", "tolerance", "configuration", "joint_weights")


def store(chain: Chain, options: Mapping[str, Any]) -> dict[str, Any]:
    joints = [
        {**joint._asdict(), "origin": joint.origin.tolist(), "axis": joint.axis.tolist()}
        for joint in chain.joints
    ]
    return {
        "version": FORMAT_VERSION,
        "joints": joints,
        "tool": chain.tool.tolist(),
        "base": chain.base,
        "tip": chain.tip,
        **{name: options[name] for name in _OPTIONS[FORMAT_VERSION]},
    }


def restore(state: Mapping[str, Any]) -> tuple[Chain, dict[str, Any]]:
    """The chain and the solver's options."""
    try:
        if state["version"] > FORMAT_VERSION:
            raise ValueError(
                f"this Robot was pickled in format {state['version']} by a newer eaik_ros, and "
                f"this one reads up to format {FORMAT_VERSION}; upgrade eaik_ros"
            )
        joints = [
            Joint(**{**joint, "origin": np.array(joint["origin"]), "axis": np.array(joint["axis"])})
            for joint in state["joints"]
        ]
        chain = Chain(joints, np.array(state["tool"]), state["base"], state["tip"])
        return chain, {name: state[name] for name in _OPTIONS[state["version"]]}
    except (KeyError, TypeError) as error:
        raise ValueError(f"this pickled Robot is damaged: {error!r}") from None

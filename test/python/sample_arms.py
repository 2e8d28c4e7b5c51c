"""Descriptions for the tests of the Python face."""

from itertools import pairwise
from pathlib import Path

import numpy as np

ROOT = Path(__file__).parents[2]
UR5 = ROOT / "config/ur5/ur5.urdf"
PANDA = ROOT / "config/panda/panda.urdf"
STORED = Path(__file__).with_name("stored")  # as each format was first written; never rewrite them
POSTURE = [0.3, -1.1, 1.4, -0.6, 0.9, 0.2]

UR5_DH = {
    "alpha": np.radians([90, 0, 0, 90, -90, 0]),
    "a": [0, -0.425, -0.39225, 0, 0, 0],
    "d": [0.089159, 0, 0, 0.10915, 0.09465, 0.0823],
}
# A spherical shoulder, an elbow and a spherical wrist.
SRS_DH = {
    "alpha": np.radians([-90, 90, 90, -90, -90, 90, 0]),
    "a": np.zeros(7),
    "d": [0.36, 0, 0.42, 0, 0.4, 0, 0.126],
    "limits": np.radians([[-limit, limit] for limit in (170, 120, 170, 120, 170, 120, 175)]),
}


def joint(parent, child, kind="revolute", xyz="0 0.1 0.2", axis="0 1 0", extra="", name=None):
    """A joint, by default named after its child, together with that child link."""
    return (
        f'<link name="{child}"/><joint name="{name or f"to_{child}"}" type="{kind}">'
        f'<parent link="{parent}"/><child link="{child}"/><origin xyz="{xyz}" rpy="0.3 0.2 0.1"/>'
        f'<axis xyz="{axis}"/><limit lower="-2" upper="2" effort="1" velocity="1"/>{extra}</joint>'
    )


def limb(parent, prefix, count):
    """Revolute joints in a row, to the links prefix1, prefix2 and so on."""
    links = [parent, *(f"{prefix}{number}" for number in range(1, count + 1))]
    return "".join(joint(above, below) for above, below in pairwise(links))


def urdf(*parts):
    return f'<robot name="sample"><link name="base"/>{"".join(parts)}</robot>'


def assert_same_arm(first, second, tolerance=0.0):
    q = np.random.default_rng(0).uniform(-2, 2, (5, first.dof))
    np.testing.assert_allclose(first.fk(q), second.fk(q), rtol=0, atol=tolerance)

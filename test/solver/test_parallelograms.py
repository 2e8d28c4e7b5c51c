"""Mimic joints that undo their leader about a parallel axis."""

import numpy as np
import pytest
from reference_arm import Arm, X, Y, Z, frame
from round_trips import assert_round_trips

SHOULDER, ELBOW, WRIST = [0.3, 0, 0.7], [0.3, 0, 1.6], [1.3, 0, 1.7]
FLANGE = [1.5, 0, 1.6]


def linkage(name, joints, mimics):
    axes, points = np.array(joints, float).swapaxes(0, 1)
    limits = np.array([[-3.0, 3.0]] * (len(joints) - len(mimics)))
    return Arm(axes, points, frame([1.5, 0.02, 1.4]), "R" * len(joints), limits, mimics, name)


COLUMN = [(Z, [0, 0, 0]), (Y, SHOULDER), (Y, ELBOW), (Y, ELBOW)]
LINKAGES = [
    linkage("desk arm", [*COLUMN, (Y, WRIST)], {2: (1, -1, 0), 4: (3, -1, 0)}),
    linkage("palletiser", [*COLUMN, (Y, WRIST), (Z, FLANGE)], {2: (1, -1, 0), 4: (3, -1, 0.2)}),
    linkage("six joints", [*COLUMN, (X, WRIST), (Y, WRIST), (X, WRIST)], {2: (1, -1, 0)}),
]


@pytest.mark.parametrize("arm", LINKAGES, ids=lambda arm: arm.name)
def test_a_parallelogram_is_solved_completely_in_closed_form(arm):
    assert arm.robot.method == "closed-form"
    assert_round_trips(arm, count=20)


@pytest.mark.parametrize("arm", LINKAGES[:2], ids=lambda arm: arm.name)
def test_a_tilt_that_the_linkage_forbids_is_unreachable(arm):
    pose = arm.fk(np.full(arm.dof, 0.3)) @ frame(axis=Y, angle=0.1)
    assert arm.robot.ik(pose).status == "unreachable"

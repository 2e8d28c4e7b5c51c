import itertools

import numpy as np

from eaik_ros._model.transforms import (
    quaternion_from_rotation,
    rotation_from_quaternion,
    rotation_from_rpy,
    rpy_from_rotation,
)

ANGLES = [0, 0.4, -2.5, np.pi / 2, -np.pi / 2, np.pi / 2 - 1e-9, np.pi]


def test_both_notations_give_the_rotation_back_even_at_half_turns_and_gimbal_lock():
    for rpy in itertools.product(ANGLES, repeat=3):
        rotation = rotation_from_rpy(rpy)
        quaternion = quaternion_from_rotation(rotation)
        assert quaternion[3] >= 0
        for again in (
            rotation_from_quaternion(quaternion),
            rotation_from_rpy(rpy_from_rotation(rotation)),
        ):
            np.testing.assert_allclose(again, rotation, rtol=0, atol=2e-15)

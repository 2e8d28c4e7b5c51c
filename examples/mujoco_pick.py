"""Picks up a can in MuJoCo and puts it down elsewhere, with top-down goals.

Needs the extra: pip install '.[mujoco]'
"""

from pathlib import Path

import mujoco
import numpy as np

import eaik_ros

SCENE = Path(__file__).with_name("pick_scene.xml")
OPEN, CLOSED = 0.04, 0.0
UP = np.array([0, 0, 0.15])

model = mujoco.MjModel.from_xml_path(str(SCENE))
data = mujoco.MjData(model)
# A can is round, so any turn about the gripper's own z will do.
arm = eaik_ros.Robot.from_mjcf(SCENE, tip="tcp").relax(spin="z")
in_qpos = [model.joint(name).qposadr[0] for name in arm.joint_names]
in_ctrl = [model.actuator(name).id for name in arm.joint_names]


def top_down(position):
    return eaik_ros.pose(position, rpy=[0, np.pi, 0])


def move(start, end, grip, seconds=1.0):
    """Along a straight line, with one query for each step of the simulation."""
    data.actuator("grip").ctrl = grip
    for time in np.linspace(0, 1, round(seconds / model.opt.timestep)):
        goal = top_down(start + (end - start) * (1 - np.cos(np.pi * time)) / 2)
        q = arm.ik_nearest(goal, seed=data.ctrl[in_ctrl])
        if q is None:
            raise SystemExit(arm.ik(goal).reason)
        data.ctrl[in_ctrl] = q
        mujoco.mj_step(model, data)


can, place = model.body("can").pos.copy(), np.array([0.3, 0.3, 0.03])
data.qpos[in_qpos] = data.ctrl[in_ctrl] = arm.ik_nearest(top_down(can + UP), [0, 0, 1, 0, 1, 0])
move(can + UP, can, OPEN)
move(can, can, CLOSED, seconds=0.4)
move(can, can + UP, CLOSED)
print(f"lifted by: {data.body('can').xpos[2] - can[2]:.3f} m")
move(can + UP, place + UP, CLOSED, seconds=3.0)
move(place + UP, place, CLOSED)
move(place, place, OPEN, seconds=0.4)
move(place, place + UP, OPEN)
print(f"put down off the mark by: {np.linalg.norm(data.body('can').xpos - place):.4f} m")

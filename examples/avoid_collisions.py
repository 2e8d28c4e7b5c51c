"""The nearest solution that hits nothing, with MuJoCo as the collision checker.

Needs the extra: pip install '.[mujoco]'
"""

from pathlib import Path

import mujoco
import numpy as np

import eaik_ros

URDF = Path(__file__).parent.parent / "config/ur5/ur5.urdf"
BOX = mujoco.mjtGeom.mjGEOM_BOX

scene = mujoco.MjSpec.from_file(str(URDF))
scene.worldbody.add_geom(name="table", type=BOX, pos=[0, 0, -0.05], size=[1, 1, 0.05])
scene.worldbody.add_geom(name="lamp", type=BOX, pos=[0.3, -0.08, 0.42], size=[0.06, 0.06, 0.06])
model = scene.compile()
data = mujoco.MjData(model)

robot = eaik_ros.Robot.from_urdf(URDF)
in_qpos = [model.joint(name).qposadr[0] for name in robot.joint_names]


def touched(q):
    """The obstacles and links that the arm hits in this posture."""
    data.qpos[in_qpos] = q
    mujoco.mj_kinematics(model, data)
    mujoco.mj_collision(model, data)
    geoms = [model.geom(index) for index in data.contact.geom.flat]
    return sorted({geom.name or model.body(geom.bodyid[0]).name for geom in geoms})


goal = eaik_ros.pose([0.5, 0, 0.2], rpy=[np.pi, 0, 0])
seed = [0, -1.5, 1.5, -1.5, -1.5, 0]

nearest = robot.ik_nearest(goal, seed)
print(f"nearest: {robot.configuration(nearest)}, touching {touched(nearest)}")

# Another turn of a joint hits the same things, so each branch need be tried only once.
free = robot.ik_search(goal, seed, accept=lambda q: not touched(q), all_turns=False)
if free is None:
    raise SystemExit("every solution hits something")
print(f"nearest that is free: {robot.configuration(free)}, touching {touched(free)}")
print(free.round(4))

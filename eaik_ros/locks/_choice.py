"""The choice of one lock from the ranking."""

from __future__ import annotations

from collections.abc import Sequence

from .._io.text import list_names, unknown_name
from .._model.arm import Arm
from .._model.postures import moving_joints
from ._geometry import degeneracy
from ._ranking import Lock

NOTHING_TO_LOCK = "there is nothing to lock: no more than six joints move"


def choose_lock(
    robot: Arm, locks: Sequence[Lock], joints: Sequence[str] = (), values: Sequence[float] = ()
) -> dict[str, float]:
    """The best lock; or the best that holds `joints`; or exactly `joints` at `values`."""
    for name in joints:
        if name not in robot.joint_names:
            raise unknown_name("joint", name, robot.joint_names)
    if len(set(joints)) != len(joints):
        raise ValueError(f"a joint is named twice in {list_names(joints)}")
    if values:
        if len(values) != len(joints):
            raise ValueError(f"there are {len(joints)} joints to lock, but {len(values)} values")
        held = dict(zip(joints, map(float, values), strict=True))
    else:
        held = _best_holding(locks, joints).held
    locked = robot.lock(held)
    if locked.degenerate and len(moving_joints(locked)) >= 6:
        raise ValueError(f"locking {list_names(held)} is degenerate: {degeneracy(locked)}")
    return locked.locked


def _best_holding(locks: Sequence[Lock], joints: Sequence[str]) -> Lock:
    if not locks:
        raise ValueError(NOTHING_TO_LOCK)
    for lock in locks:
        if set(joints) <= set(lock.joints):
            return lock
    raise ValueError(
        f"no ranked lock holds {list_names(joints)}: each holds {len(locks[0].joints)} of the "
        "joints that move; give a value for each to hold them anyway"
    )

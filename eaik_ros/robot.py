"""The `Robot`: one serial chain and every query on it."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._model import geometry, pickling
from ._model.chain import Array, Chain
from ._model.transforms import PoseLike
from ._model.weights import weights_in_order
from .locks import Lock, rank_locks
from .results import Batch, Configuration, Solutions


class Robot:
    """A serial arm. Immutable, so threads may share it. Build one with a `from_` constructor.

    Radians and metres. A pose is the 4x4 transform of the tip in the base frame; its first three
    rows or a SciPy `RigidTransform` will do, and one in float32 need be met only within 1e-6.
    Bad input raises `ValueError`.
    """

    __slots__ = ("_links", "_solver")

    def __init__(self, solver: _core.Solver, links: tuple[str, str] = ("", "")) -> None:
        if type(solver) is not _core.Solver:
            raise ValueError("build a Robot with from_urdf, from_dh, from_axes or from_frames")
        self._solver = solver
        self._links = links

    @classmethod
    def _from_chain(cls, chain: Chain) -> Robot:
        return cls(_core.Solver(chain.joints, chain.tool, {}), (chain.base, chain.tip))

    @classmethod
    def from_urdf(
        cls,
        source: str | bytes | os.PathLike[str],
        base: str | None = None,
        tip: str | None = None,
        *,
        xacro_args: Mapping[str, str] | None = None,
        soft_limits: bool = False,
    ) -> Robot:
        """Read a .urdf or .xacro file, or the XML itself. Left out, base and tip are guessed.

        `soft_limits` narrows the limits to those of each `<safety_controller>`, as MoveIt does.
        """
        from ._readers import Description  # its parsers take long to import

        return cls._from_chain(Description.load(source, xacro_args, soft_limits).chain(base, tip))

    @classmethod
    def from_mjcf(cls, source: Any, base: str | None = None, tip: str | None = None) -> Robot:
        """Read MuJoCo's format from a file, the XML itself or an `MjModel`. Needs `mujoco`.

        The tip is a body or a site. Joint values are MuJoCo's `qpos`.
        """
        from ._readers import load_mjcf

        return cls._from_chain(load_mjcf(source).chain(base, tip))

    @classmethod
    def from_dh(
        cls,
        alpha: ArrayLike,
        a: ArrayLike,
        d: ArrayLike,
        theta: ArrayLike | None = None,
        modified: bool = False,
        joint_types: Sequence[str] | None = None,
        limits: ArrayLike | None = None,
        *,
        degrees: bool = False,
        tool: PoseLike | None = None,
    ) -> Robot:
        """From Denavit-Hartenberg parameters, classic or (Craig's) modified.

        A joint's value adds to its `theta`, or to its `d` if it slides. `joint_types` is a string
        such as "RRPR", or a list of "revolute" and "prismatic"; `limits` is (n, 2). `tool` is a
        last fixed row (alpha, a, d, theta), or a pose. `degrees` says that the angles given here,
        limits included, are in degrees; joint values are in radians all the same.
        """
        joints = None
        if joint_types is not None or limits is not None:
            joints = geometry.plain_joints(np.size(alpha), joint_types, limits, None, degrees)
        row = None if tool is None else geometry.as_dh_row(tool)
        solver = _core.from_dh(alpha, a, d, theta, modified, joints, degrees, row)
        return cls(solver if tool is None or row is not None else solver.with_tool(tool))

    @classmethod
    def from_axes(
        cls,
        axes: ArrayLike,
        offsets: ArrayLike,
        tool_rotation: ArrayLike | None = None,
        joint_types: Sequence[str] | None = None,
        limits: ArrayLike | None = None,
        joint_names: Sequence[str] | None = None,
    ) -> Robot:
        """From the axes (n, 3) and the offsets (n + 1, 3) from base over each joint to the tip.

        All are in the base frame with the joints at zero, as is the tip's 3x3 `tool_rotation`.
        """
        return cls._from_chain(
            geometry.from_axes(axes, offsets, tool_rotation, joint_types, limits, joint_names)
        )

    @classmethod
    def from_frames(
        cls,
        frames: PoseLike,
        axes: ArrayLike | None = None,
        joint_types: Sequence[str] | None = None,
        limits: ArrayLike | None = None,
        joint_names: Sequence[str] | None = None,
    ) -> Robot:
        """From (n + 1, 4, 4) frames in the base frame: each joint's at zero, then the tool's.

        A joint moves about its frame's z, unless `axes` gives one axis, or one for each joint.
        """
        return cls._from_chain(geometry.from_frames(frames, axes, joint_types, limits, joint_names))

    @property
    def joint_names(self) -> list[str]:
        """Base to tip, mimic joints left out."""
        return self._solver.joint_names()

    @property
    def joint_types(self) -> list[str]:
        """For each of `joint_names`, "revolute" or "prismatic"."""
        moving = [joint for joint in self._chain().joints if joint.mimic is None]
        return ["prismatic" if joint.slides else "revolute" for joint in moving]

    @property
    def dof(self) -> int:
        """The length of a joint vector, locked joints included."""
        return self._solver.dof()

    @property
    def limits(self) -> Array:
        """(dof, 2): lower and upper, infinite for a continuous joint."""
        return self._solver.limits()

    @property
    def base(self) -> str:
        """The base link of a URDF or an MJCF; otherwise empty."""
        return self._links[0]

    @property
    def tip(self) -> str:
        """The tip link of a URDF or an MJCF; otherwise empty."""
        return self._links[1]

    @property
    def method(self) -> str:
        """One of "closed-form", "algebraic", "redundant" and "numerical"."""
        return self._solver.method()

    @property
    def class_name(self) -> str:
        """The kinematic class in a few words, for people to read."""
        return self._solver.class_name()

    @property
    def degenerate(self) -> bool:
        """Whether the joints that move cannot move the tip in as many ways as they are, or six."""
        return self._solver.degenerate()

    @property
    def locked(self) -> dict[str, float]:
        """The joints held by `lock`, with their values."""
        return dict(self._solver.options()["locked"])

    @property
    def free_joints(self) -> list[str]:
        """The joints that a redundant arm searches; otherwise empty."""
        return self._solver.free_joints()

    def explain(self) -> str:
        """The axes that meet or are parallel, the class, and the steps of the solution."""
        return self._solver.explain()

    def fk(self, q: ArrayLike) -> Array:
        """(..., dof) joint values to (..., 4, 4) poses."""
        return self._solver.fk(q)

    def ik(
        self,
        pose: PoseLike,
        seed: ArrayLike | None = None,
        limits: bool = True,
        all_turns: bool = False,
        position_only: bool = False,
        approximate: bool = False,
        resolution: float = 0.2,
        arm_angle: float | None = None,
    ) -> Solutions:
        """Every solution, nearest the seed (or zero) first; each branch once unless `all_turns`.

        With `position_only`, `pose` may be just a position. `approximate` gives the least-squares
        answer where there is no solution. A redundant arm's free joint is sampled in steps of
        `resolution`; zero gives only the points of its self-motion locally nearest the seed.
        `arm_angle` fixes the elbow of a seven-joint arm instead.
        """
        found = Solutions()
        found._solver = solver = self._solver
        found.q, found._pose, found._remarks = solver.ik(
            pose, seed, limits, position_only, approximate, arm_angle, all_turns, resolution
        )
        return found

    def ik_nearest(
        self,
        pose: PoseLike,
        seed: ArrayLike,
        limits: bool = True,
        position_only: bool = False,
        approximate: bool = False,
        arm_angle: float | None = None,
    ) -> Array | None:
        """The solution nearest the seed, or None."""
        return self._solver.nearest(pose, seed, limits, position_only, approximate, arm_angle)

    def ik_search(
        self,
        pose: PoseLike,
        seed: ArrayLike,
        accept: Callable[[Array], object] | None = None,
        cost: Callable[[Array], float] | None = None,
        timeout: float = 0.05,
        all_turns: bool = True,
    ) -> Array | None:
        """The first solution that `accept(q)` takes, or None. Nearest first, or least `cost(q)`.

        Each branch is offered whatever the time. Its other turns, unless `all_turns` is off, and
        ever finer samples of a continuum are offered for `timeout` seconds.
        """
        return self._solver.search(pose, seed, accept, cost, timeout, all_turns)

    def ik_batch(self, poses: PoseLike, limits: bool = True, threads: int | None = None) -> Batch:
        """What `ik` gives for each of (n, 4, 4) poses. `threads=None` uses every processor."""
        return Batch(*self._solver.batch(poses, limits, threads))

    def ik_nearest_batch(
        self, poses: PoseLike, seeds: ArrayLike, limits: bool = True, threads: int | None = None
    ) -> Array:
        """(n, dof): `ik_nearest` for each pose, NaN where it gives None. One seed, or n of them."""
        return self._solver.nearest_batch(poses, seeds, limits, threads)

    def ik_path(
        self,
        poses: PoseLike,
        seed: ArrayLike | None = None,
        max_step: ArrayLike = np.inf,
        accept: Callable[[Array], object] | None = None,
        progress: Callable[[int, int], None] | None = None,
    ) -> Array:
        """(n, dof): one solution for each pose, with the least total motion from the seed on.

        Between two poses no joint moves further than `max_step`: one number, (dof,) or
        (n - 1, dof). `accept(q)` may reject postures, and `progress(done, total)` is called along
        the way. Where there is no such path, `ValueError` names the first pose at fault.
        """
        return self._solver.path(poses, seed, max_step, accept, progress)

    def ik_segments(
        self,
        poses: PoseLike,
        seed: ArrayLike | None = None,
        max_step: ArrayLike = np.inf,
        accept: Callable[[Array], object] | None = None,
        progress: Callable[[int, int], None] | None = None,
    ) -> list[Array]:
        """`ik_path` in the fewest (k, dof) pieces, between which the arm may reconfigure."""
        return self._solver.segments(poses, seed, max_step, accept, progress)

    def configuration(self, q: ArrayLike) -> Configuration:
        """The shoulder, elbow and wrist of a posture. They change only at a singularity."""
        return Configuration(*self._solver.configuration(q))

    def arm_angle(self, q: ArrayLike) -> Any:
        """The elbow's swivel about the line from shoulder to wrist; NaN where it is undefined.

        A float for one posture, and an array for (..., dof). Only seven-joint arms have one.
        """
        return self._solver.arm_angles(q)[()]

    def relax(
        self, spin: str | ArrayLike | None = None, tilt: float = 0.0, box: ArrayLike | None = None
    ) -> Robot:
        """This arm, for goals that leave something free. Replaces an earlier `relax`.

        Any turn about `spin` will do: "x", "y", "z" or a vector in the tip's frame. That axis may
        lean by `tilt` from the goal's; pi leaves only the position. `box` gives half-widths along
        the goal's axes, one number or three.
        """
        return self._with_options(relaxation=(spin, tilt, box))

    def with_tolerance(self, position: float, orientation: float) -> Robot:
        """This arm, for poses that are only so precise, in metres and radians.

        Answers stay exact, unless that would cost the answer or a jump away from the seed.
        """
        return self._with_options(tolerance=(position, orientation))

    def with_tool(self, transform: PoseLike) -> Robot:
        """This arm with its tip moved by `transform`, which is given in the present tip's frame."""
        return type(self)(self._solver.with_tool(transform), self._links)

    def with_configuration(
        self, shoulder: str | None = None, elbow: str | None = None, wrist: str | None = None
    ) -> Robot:
        """This arm, keeping only the solutions with these parts. None leaves a part open.

        "front" or "back"; "up" or "down"; "noflip" or "flip". A whole `Configuration` will do too.
        """
        if isinstance(shoulder, Configuration) and elbow is None and wrist is None:
            return self._with_options(configuration=shoulder)
        return self._with_options(configuration=(shoulder, elbow, wrist))

    def with_weights(self, weights: ArrayLike | Mapping[str, float] | None) -> Robot:
        """This arm, counting each joint's motion times its weight in every distance.

        One for each joint, or some by name while the rest have 1. None makes them equal again.
        """
        if isinstance(weights, Mapping):
            weights = weights_in_order(weights, self.joint_names)
        return self._with_options(joint_weights=weights)

    def lock(self, values: Mapping[str, float]) -> Robot:
        """This arm with the named joints held as well. Its joint vectors still have every joint."""
        if not isinstance(values, Mapping):
            raise ValueError('lock takes joint names with their values, as in {"joint7": 0.3}')
        return self._with_options(locked={**self.locked, **values}, free_joints=[])

    def with_free_joints(self, names: Sequence[str]) -> Robot:
        """This redundant arm, searching the named joints: one for each joint past six."""
        return self._with_options(free_joints=[names] if isinstance(names, str) else list(names))

    def rank_locks(
        self, samples: int = 500, progress: Callable[[int, int], None] | None = None
    ) -> list[Lock]:
        """Every way to lock a redundant arm down to six joints, best first.

        Coverage is measured on `samples` poses; `progress(done, total)` is called along the way.
        """
        return rank_locks(self, samples, progress)

    def _chain(self) -> Chain:
        return geometry.as_chain(*self._solver.chain(), *self._links)

    def _frames(self, q: ArrayLike) -> Array:
        return self._solver.frames(q)

    def _with_options(self, **changes: object) -> Robot:
        return type(self)(self._solver.with_options(changes), self._links)

    def __getstate__(self) -> dict[str, Any]:
        return pickling.store(self._chain(), self._solver.options())

    def __setstate__(self, state: dict[str, Any]) -> None:
        chain, options = pickling.restore(state)
        self._solver = _core.Solver(chain.joints, chain.tool, options)
        self._links = (chain.base, chain.tip)

    def __repr__(self) -> str:
        return f"<Robot: {self.dof} joints, {self.method}, {self.class_name}>"

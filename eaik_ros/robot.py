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
from .locks import Lock, rank_locks
from .results import Batch, Solutions


class Robot:
    """A serial arm. Immutable, so threads may share it. Build one with a `from_` constructor.

    Radians and metres. A pose is the 4x4 transform of the tip in the base frame.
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
        return cls(_core.Solver(chain.joints, chain.tool, {}, []), (chain.base, chain.tip))

    @classmethod
    def from_urdf(
        cls,
        source: str | bytes | os.PathLike[str],
        base: str | None = None,
        tip: str | None = None,
        *,
        xacro_args: Mapping[str, str] | None = None,
    ) -> Robot:
        """Read a .urdf or .xacro file, or the XML itself. Left out, base and tip are guessed."""
        from ._readers.urdf import read_chain  # its parsers take long to import

        return cls._from_chain(read_chain(source, base, tip, xacro_args))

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
    ) -> Robot:
        """From Denavit-Hartenberg parameters, classic or (Craig's) modified.

        A joint's value adds to its `theta`, or to its `d` if it slides. `joint_types` is a string
        such as "RRPR", or a list of "revolute" and "prismatic"; `limits` is (n, 2).
        """
        if joint_types is None and limits is None:
            return cls(_core.from_dh(alpha, a, d, theta, modified, None))
        joints = geometry.plain_joints(np.size(alpha), joint_types, limits, None)
        return cls(_core.from_dh(alpha, a, d, theta, modified, joints))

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
        frames: ArrayLike,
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
        """The base link of a URDF; otherwise empty."""
        return self._links[0]

    @property
    def tip(self) -> str:
        """The tip link of a URDF; otherwise empty."""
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
        return self._solver.locked()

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
        pose: ArrayLike,
        seed: ArrayLike | None = None,
        limits: bool = True,
        all_turns: bool = False,
        position_only: bool = False,
        approximate: bool = False,
        resolution: float = 0.2,
    ) -> Solutions:
        """Every solution, nearest the seed (or zero) first; each branch once unless `all_turns`.

        With `position_only`, `pose` may be just a position. `approximate` gives the least-squares
        answer where there is no solution. A redundant arm's free joint is sampled in steps of
        `resolution`; zero gives only the points of its self-motion locally nearest the seed.
        """
        found = Solutions()
        found._solver = solver = self._solver
        found.q, found._pose, found._remarks = solver.ik(
            pose, seed, limits, position_only, approximate, all_turns, resolution
        )
        return found

    def ik_nearest(
        self,
        pose: ArrayLike,
        seed: ArrayLike,
        limits: bool = True,
        position_only: bool = False,
        approximate: bool = False,
    ) -> Array | None:
        """The solution nearest the seed, or None."""
        return self._solver.nearest(pose, seed, limits, position_only, approximate)

    def ik_batch(self, poses: ArrayLike, limits: bool = True, threads: int | None = None) -> Batch:
        """What `ik` gives for each of (n, 4, 4) poses. `threads=None` uses every processor."""
        return Batch(*self._solver.batch(poses, limits, threads))

    def ik_path(
        self, poses: ArrayLike, seed: ArrayLike | None = None, max_step: float = np.inf
    ) -> Array:
        """(n, dof): one solution for each pose, with the least total motion from the seed on.

        Raises `ValueError` naming the first pose that has no solution, or none within `max_step`
        of the pose before in every joint.
        """
        return self._solver.path(poses, seed, max_step)

    def lock(self, values: Mapping[str, float]) -> Robot:
        """This arm with the named joints held as well. Its joint vectors still have every joint."""
        if not isinstance(values, Mapping):
            raise ValueError('lock takes joint names with their values, as in {"joint7": 0.3}')
        return self._with_options({**self.locked, **values}, [])

    def with_free_joints(self, names: Sequence[str]) -> Robot:
        """This redundant arm, searching the named joints: one for each joint past six."""
        return self._with_options(self.locked, [names] if isinstance(names, str) else list(names))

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

    def _with_options(self, locked: Mapping[str, float], free_joints: list[str]) -> Robot:
        return type(self)(self._solver.with_options(dict(locked), free_joints), self._links)

    def __getstate__(self) -> dict[str, Any]:
        return pickling.store(self._chain(), self.locked, self._solver.chosen_free_joints())

    def __setstate__(self, state: dict[str, Any]) -> None:
        chain, locked, free_joints = pickling.restore(state)
        self._solver = _core.Solver(chain.joints, chain.tool, locked, free_joints)
        self._links = (chain.base, chain.tip)

    def __repr__(self) -> str:
        return f"<Robot: {self.dof} joints, {self.method}, {self.class_name}>"

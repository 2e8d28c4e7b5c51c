"""The `Tree`: several tips that are solved together."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from numpy.typing import ArrayLike

from . import _core
from ._model import tree_pickling
from ._model.chain import Array, Chain
from ._model.transforms import PoseLike
from ._model.weights import weights_in_order

Poses: TypeAlias = PoseLike | Mapping[str, PoseLike]


@dataclass(frozen=True, eq=False, repr=False)
class TreeSolutions:
    """The answer of `Tree.ik`. Its status and reason are as those of `Solutions`."""

    q: Array  # (k, dof), nearest first
    status: str
    reason: str
    tips_at_fault: list[str]  # one that fails even alone, or else those that fail together
    position_error: Array  # (k, tips), in metres
    orientation_error: Array  # (k, tips), in radians

    def __len__(self) -> int:
        return len(self.q)

    def __repr__(self) -> str:
        return f"<TreeSolutions: {self.status}, {len(self.q)} rows>"


class Tree:
    """Limbs on one base, which may share joints. Immutable, so threads may share it.

    Queries take a pose in the base frame for each tip: in the order of `tips`, or by name.
    Units, poses and errors are as for `Robot`.
    """

    __slots__ = ("_base", "_tips", "_tree")

    def __init__(self, tree: _core.Tree, base: str = "") -> None:
        if type(tree) is not _core.Tree:
            raise ValueError("build a Tree with from_urdf or from_mjcf")
        self._tree, self._base = tree, base
        self._tips = [tip[0] for tip in tree.parts()[0]]

    @classmethod
    def _from_chains(cls, chains: Sequence[Chain]) -> Tree:
        tips = [(chain.tip, chain.joints, chain.tool, (None, 0, None)) for chain in chains]
        return cls(_core.Tree(tips, {}, None), chains[0].base)

    @classmethod
    def from_urdf(
        cls,
        source: str | bytes | os.PathLike[str],
        tips: Sequence[str],
        base: str | None = None,
        *,
        xacro_args: Mapping[str, str] | None = None,
        soft_limits: bool = False,
    ) -> Tree:
        """As `Robot.from_urdf`. The base may be any link, such as the foot that is stood on."""
        from ._readers import Description  # its parsers take long to import

        return cls._from_chains(
            Description.load(source, xacro_args, soft_limits).chains(base, tips)
        )

    @classmethod
    def from_mjcf(cls, source: Any, tips: Sequence[str], base: str | None = None) -> Tree:
        """As `Robot.from_mjcf`. Each tip is a body or a site."""
        from ._readers import load_mjcf

        return cls._from_chains(load_mjcf(source).chains(base, tips))

    @property
    def base(self) -> str:
        return self._base

    @property
    def tips(self) -> list[str]:
        return list(self._tips)

    @property
    def joint_names(self) -> list[str]:
        """From the base to the first tip, then those that each further tip adds."""
        return self._tree.joint_names()

    @property
    def dof(self) -> int:
        """The length of a joint vector, locked joints included."""
        return len(self.joint_names)

    @property
    def limits(self) -> Array:
        """(dof, 2): lower and upper, infinite for a continuous joint."""
        return self._tree.limits()

    @property
    def locked(self) -> dict[str, float]:
        """The joints held by `lock`, with their values."""
        return dict(self._tree.parts()[1]["locked"])

    def explain(self) -> str:
        """The joints that are searched, and the method of each limb."""
        return self._tree.explain()

    def fk(self, q: ArrayLike) -> Array:
        """(..., dof) joint values to (..., tips, 4, 4) poses."""
        return self._tree.fk(q)

    def ik(
        self,
        poses: Poses,
        seed: ArrayLike | None = None,
        limits: bool = True,
        approximate: bool = False,
    ) -> TreeSolutions:
        """Up to 256 solutions, nearest the seed (or zero) first.

        `approximate` gives the least-squares answer over all tips where there is no solution.
        """
        q, status, reason, faults, errors = self._tree.ik(
            self._ordered(poses), seed, limits, approximate
        )
        at_fault = [self._tips[tip] for tip in faults]
        return TreeSolutions(q, status, reason, at_fault, errors[..., 0], errors[..., 1])

    def ik_nearest(
        self, poses: Poses, seed: ArrayLike, limits: bool = True, approximate: bool = False
    ) -> Array | None:
        """A solution near the seed, or None. Goals that move a little move the robot a little."""
        return self._tree.nearest(self._ordered(poses), seed, limits, approximate)

    def ik_search(
        self,
        poses: Poses,
        seed: ArrayLike,
        accept: Callable[[Array], object] | None = None,
        cost: Callable[[Array], float] | None = None,
        timeout: float = 0.05,
    ) -> Array | None:
        """The first solution that `accept(q)` takes, or None. Nearest first, or least `cost(q)`."""
        return self._tree.search(self._ordered(poses), seed, accept, cost, timeout)

    def relax(
        self,
        tip: str,
        spin: str | ArrayLike | None = None,
        tilt: float = 0.0,
        box: ArrayLike | None = None,
    ) -> Tree:
        """This tree, with one tip's goal relaxed as by `Robot.relax`."""
        return type(self)(self._tree.relax(tip, spin, tilt, box), self._base)

    def lock(self, values: Mapping[str, float]) -> Tree:
        """This tree with the named joints held as well. Its joint vectors still have them."""
        if not isinstance(values, Mapping):
            raise ValueError('lock takes joint names with their values, as in {"waist": 0.0}')
        return self._with_options(locked={**self.locked, **values})

    def with_tolerance(self, position: float, orientation: float) -> Tree:
        """This tree, for poses that are only so precise, in metres and radians."""
        return self._with_options(tolerance=(position, orientation))

    def with_weights(self, weights: ArrayLike | Mapping[str, float] | None) -> Tree:
        """This tree, with weights as in `Robot.with_weights`. A heavy joint moves less."""
        tips, options, _ = self._tree.parts()
        return type(self)(
            _core.Tree(tips, options, weights_in_order(weights, self.joint_names)), self._base
        )

    def _with_options(self, **changes: object) -> Tree:
        tips, options, weights = self._tree.parts()
        return type(self)(_core.Tree(tips, options | changes, weights), self._base)

    def _ordered(self, poses: Poses) -> Any:
        if not isinstance(poses, Mapping):
            return poses
        if set(poses) != set(self._tips):
            raise ValueError(f"the poses are for {list(poses)}, but the tips are {self._tips}")
        return [poses[tip] for tip in self._tips]

    def __getstate__(self) -> dict[str, Any]:
        return tree_pickling.store(self._base, *self._tree.parts())

    def __setstate__(self, state: dict[str, Any]) -> None:
        base, *parts = tree_pickling.restore(state)
        Tree.__init__(self, _core.Tree(*parts), base)

    def __repr__(self) -> str:
        return f"<Tree: {self.dof} joints, to {', '.join(self._tips)}>"

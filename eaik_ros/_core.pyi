from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._model.chain import Array, Joint
from ._model.transforms import PoseLike

_Words: TypeAlias = tuple[str | None, str | None, str | None]

__version__: str

class Solver:
    def __init__(
        self, joints: Sequence[Joint], tool: ArrayLike, options: dict[str, Any]
    ) -> None: ...
    def with_options(self, changes: dict[str, Any]) -> Solver: ...
    def with_tool(self, transform: PoseLike) -> Solver: ...
    def chain(self) -> tuple[list[tuple[Any, ...]], Array]: ...
    def options(self) -> dict[str, Any]: ...
    def free_joints(self) -> list[str]: ...
    def dof(self) -> int: ...
    def joint_names(self) -> list[str]: ...
    def limits(self) -> Array: ...
    def method(self) -> str: ...
    def class_name(self) -> str: ...
    def degenerate(self) -> bool: ...
    def explain(self) -> str: ...
    def remodelled_points(self) -> Array: ...
    def fk(self, q: ArrayLike) -> Array: ...
    def frames(self, q: ArrayLike) -> Array: ...
    def errors(self, q: ArrayLike, pose: PoseLike) -> Array: ...
    def ik(
        self,
        pose: PoseLike,
        seed: ArrayLike | None,
        limits: bool,
        position_only: bool,
        approximate: bool,
        arm_angle: float | None,
        all_turns: bool,
        resolution: float,
    ) -> tuple[Array, bytes, tuple[str, str, NDArray[np.bool_]] | None]: ...
    def nearest(
        self,
        pose: PoseLike,
        seed: ArrayLike,
        limits: bool,
        position_only: bool,
        approximate: bool,
        arm_angle: float | None,
    ) -> Array | None: ...
    def search(
        self,
        pose: PoseLike,
        seed: ArrayLike,
        accept: Callable[[Array], object] | None,
        cost: Callable[[Array], float] | None,
        timeout: float,
        all_turns: bool,
    ) -> Array | None: ...
    def configuration(self, q: ArrayLike) -> _Words: ...
    def arm_angles(self, q: ArrayLike) -> Array: ...
    def nearest_batch(
        self, poses: PoseLike, seeds: ArrayLike, limits: bool, threads: int | None
    ) -> Array: ...
    def batch(
        self, poses: PoseLike, limits: bool, threads: int | None
    ) -> tuple[Array, NDArray[np.int32]]: ...
    def path(
        self,
        poses: PoseLike,
        seed: ArrayLike | None,
        max_step: ArrayLike,
        accept: Callable[[Array], object] | None = None,
        progress: Callable[[int, int], None] | None = None,
    ) -> Array: ...
    def segments(
        self,
        poses: PoseLike,
        seed: ArrayLike | None,
        max_step: ArrayLike,
        accept: Callable[[Array], object] | None = None,
        progress: Callable[[int, int], None] | None = None,
    ) -> list[Array]: ...

def from_dh(
    alpha: ArrayLike,
    a: ArrayLike,
    d: ArrayLike,
    theta: ArrayLike | None,
    modified: bool,
    joints: Sequence[Joint] | None,
    degrees: bool,
    tool_row: ArrayLike | None,
) -> Solver: ...
def parse_configuration(words: str) -> _Words: ...
def instruction_set() -> str: ...

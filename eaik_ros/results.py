"""What the queries of a `Robot` return."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._model.chain import Array


class Solutions:
    """The answer of `Robot.ik`. `q` is (k, dof), nearest first."""

    # All but `q` is worked out when read: building it would cost more than solving does.
    __slots__ = ("_pose", "_remarks", "_solver", "q")
    q: Array
    _pose: bytes
    _remarks: tuple[str, str, NDArray[np.bool_]] | None
    _solver: _core.Solver

    @property
    def status(self) -> str:
        """One of "solved", "approximate", "unreachable", "outside-limits" and "not-found"."""
        return self._remarks[0] if self._remarks else "solved"

    @property
    def reason(self) -> str:
        """One sentence on the status, such as which joint passes which limit, by how much."""
        return self._remarks[1] if self._remarks else "The pose is reached."

    @property
    def singular(self) -> NDArray[np.bool_]:
        """(k,): true where the row stands for a continuum."""
        return self._remarks[2] if self._remarks else np.zeros(len(self.q), bool)

    @property
    def position_error(self) -> Array:
        """(k,): each row's distance from the pose, in metres."""
        return self._errors()[:, 0]

    @property
    def orientation_error(self) -> Array:
        """(k,): each row's angle from the pose, in radians."""
        return self._errors()[:, 1]

    def _errors(self) -> Array:
        return self._solver.errors(self.q, np.frombuffer(self._pose).reshape(4, 4).T)

    def __len__(self) -> int:
        return len(self.q)

    def __repr__(self) -> str:
        return f"<Solutions: {self.status}, {len(self.q)} rows>"


class Batch(NamedTuple):
    """The answer of `Robot.ik_batch`."""

    q: Array  # (n, most, dof), padded with NaN
    count: NDArray[np.int32]  # type: ignore[assignment]  # (n,)


class Configuration(NamedTuple):
    """Which of a pose's solutions a posture is. None is a part that the arm does not have."""

    shoulder: str | None = None  # "front" or "back"
    elbow: str | None = None  # "up" or "down"
    wrist: str | None = None  # "noflip" or "flip"

    @classmethod
    def parse(cls, words: str) -> Configuration:
        """From words such as "front up", in any order."""
        return cls(*_core.parse_configuration(words))

    def __str__(self) -> str:
        return " ".join(part for part in self if part)

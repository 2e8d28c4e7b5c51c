"""Joint weights, as callers may give them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from numpy.typing import ArrayLike


def weights_in_order(
    weights: ArrayLike | Mapping[str, float] | None, names: Sequence[str]
) -> ArrayLike | None:
    """One for each joint, where some were given by name. The others have 1."""
    if not isinstance(weights, Mapping):
        return weights
    if unknown := [name for name in weights if name not in names]:
        raise ValueError(f"there is no joint {unknown[0]!r}; there are {', '.join(names)}")
    return [weights.get(name, 1.0) for name in names]

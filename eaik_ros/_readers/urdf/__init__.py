"""Chains from URDF and xacro."""

from __future__ import annotations

from collections.abc import Mapping

from ..._model.chain import Chain
from ..source import Source
from .description import Description

__all__ = ["Description", "read_chain"]


def read_chain(
    source: Source, base: str | None, tip: str | None, xacro_args: Mapping[str, str] | None
) -> Chain:
    return Description.load(source, xacro_args).chain(base, tip)

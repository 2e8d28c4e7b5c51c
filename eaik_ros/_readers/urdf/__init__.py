"""Chains from URDF."""

from .description import Description

__all__ = ["Description"]

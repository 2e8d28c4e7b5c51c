"""Exact inverse kinematics for any serial arm. Radians and metres; no ROS needed."""

import importlib.util

if importlib.util.find_spec(f"{__name__}._core") is None:
    # Python was started in the checkout, which hides the installed package and its extension.
    import pkgutil

    __path__ = pkgutil.extend_path(__path__, __name__)

from ._core import __version__
from ._model.poses import pose
from .results import Batch, Configuration, Solutions
from .robot import Robot
from .tree import Tree, TreeSolutions

__all__ = [
    "Batch",
    "Configuration",
    "Robot",
    "Solutions",
    "Tree",
    "TreeSolutions",
    "__version__",
    "pose",
]

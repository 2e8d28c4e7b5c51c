"""Which joints of a redundant arm to hold, and where; and writing that into kinematics.yaml."""

from ._ranking import Lock
from ._ranking import rank_locks as rank_locks

__all__ = ["Lock"]

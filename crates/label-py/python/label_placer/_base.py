"""What all placers of moving labels share."""

import copy
import operator
import sys
from typing import Generic, TypeVar

from ._handle import Handle, Native

_Self = TypeVar("_Self")


class BasePlacer(Generic[Native]):
    _handle: Handle[Native]

    def limit_searches(self, limit: int | None) -> None:
        """Lets at most `limit` labels search in each frame, which bounds its time; None for no limit.

        Those whose paths look worst search first. It is for the methods "search", "guided" and "hindsight".
        """
        if limit is not None and operator.index(limit) < 1:
            raise ValueError(f"`limit` is {limit}, but must be at least 1, or None for no limit")
        self._handle.set("limit_searches", None if limit is None else min(int(limit), sys.maxsize))

    def __copy__(self: _Self) -> _Self:
        """A placer of its own: two that shared their labels would spoil each other's frames."""
        return copy.deepcopy(self)

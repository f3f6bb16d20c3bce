"""What the other modules have in common."""

from __future__ import annotations

from collections.abc import Callable
from enum import Enum
from functools import total_ordering

__all__ = ["Logger", "MessageCode", "OrderedEnum", "TruthValue", "version"]


def version() -> tuple[int, int, int]:
    """Returns the version of clingo whose API this is."""
    return (5, 8, 0)


@total_ordering
class OrderedEnum(Enum):
    """An enumeration whose members are ordered by their values."""

    def __lt__(self, other: object) -> bool:
        if not isinstance(other, type(self)):
            return NotImplemented
        return bool(self.value < other.value)


class MessageCode(OrderedEnum):
    """The class of a message."""

    OperationUndefined = 0
    RuntimeError = 1
    AtomUndefined = 2
    FileIncluded = 3
    VariableUnbounded = 4
    GlobalVariable = 5
    Other = 6


class TruthValue(OrderedEnum):
    """The value of an external atom."""

    Free = 0
    True_ = 1
    False_ = 2
    Release = 3


Logger = Callable[[MessageCode, str], None]

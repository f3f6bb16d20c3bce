"""clingo's theories in C, which aspjit refuses."""

from ._refusal import Refused

__all__ = ["Theory"]


class Theory(Refused): ...

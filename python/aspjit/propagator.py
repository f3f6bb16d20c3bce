"""clingo's propagators, which aspjit refuses."""

from ._refusal import Refused

__all__ = ["Assignment", "PropagateControl", "PropagateInit", "Propagator", "PropagatorCheckMode", "PropagatorUndoMode", "Trail"]


class Assignment(Refused): ...


class PropagateControl(Refused): ...


class PropagateInit(Refused): ...


class Propagator(Refused): ...


class PropagatorCheckMode(Refused): ...


class PropagatorUndoMode(Refused): ...


class Trail(Refused): ...

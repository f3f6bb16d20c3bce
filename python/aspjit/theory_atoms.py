"""clingo's theory atoms, which aspjit refuses."""

from ._refusal import Refused

__all__ = ["TheoryAtom", "TheoryElement", "TheoryTerm", "TheoryTermType"]


class TheoryAtom(Refused): ...


class TheoryElement(Refused): ...


class TheoryTerm(Refused): ...


class TheoryTermType(Refused): ...

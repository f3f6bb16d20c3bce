"""The part of clingo's backend that adds facts."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NoReturn

from ._refusal import Refused, refuse
from ._solver import Solver, atom_text
from .symbol import Symbol

__all__ = ["Backend", "HeuristicType", "Observer", "TheorySequenceType"]


class HeuristicType(Refused): ...


class Observer(Refused): ...


class TheorySequenceType(Refused): ...


class Backend:
    """Adds facts to a Control: `backend.add_rule([backend.add_atom(symbol)])`."""

    def __init__(self, solver: Solver) -> None:
        self._solver = solver

    def __enter__(self) -> Backend:
        return self

    def __exit__(self, *_exception: object) -> None:
        pass

    def add_atom(self, symbol: Symbol | None = None) -> int:
        """Returns the number of an atom."""
        if symbol is None:
            refuse("Backend.add_atom without a symbol")
        return self._solver.literals.of(atom_text(symbol))

    def add_rule(self, head: Sequence[int], body: Sequence[int] = (), choice: bool = False) -> None:
        """Adds a fact: a rule with one atom in its head, and no body."""
        if len(head) != 1 or head[0] < 0 or body or choice:
            refuse("Backend.add_rule for anything but a fact; write the rule as text for Control.add")
        self._solver.facts.append(self._solver.literals.atom(head[0]))

    def __getattr__(self, name: str) -> Callable[..., NoReturn]:
        if not name.startswith("add_"):
            raise AttributeError(name)
        return lambda *_arguments, **_keywords: refuse(f"Backend.{name}")

"""The atoms that grounding has not ruled out. To list those of a predicate, the solver grounds it in full."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from ._protocol import PossibleAtom
from ._solver import Solver
from .symbol import Symbol, is_atom

__all__ = ["SymbolicAtom", "SymbolicAtoms"]


class SymbolicAtom:
    """An atom, with what grounding knows of it."""

    def __init__(self, solver: Solver, atom: PossibleAtom) -> None:
        self._solver, self._atom = solver, atom

    def match(self, name: str, arity: int, positive: bool = True) -> bool:
        """Reports whether the atom has the given signature."""
        return self.symbol.match(name, arity, positive)

    @property
    def symbol(self) -> Symbol:
        return Symbol(self._atom["atom"])

    @property
    def literal(self) -> int:
        """A number that stands for the atom in assumptions, cores and the like."""
        return self._solver.literals.of(self._atom["atom"])

    @property
    def is_fact(self) -> bool:
        return self._atom.get("fact", False)

    @property
    def is_external(self) -> bool:
        return self._atom.get("external", False)


def _predicate(name: str, arity: int, positive: bool) -> str:
    return f"{'' if positive else '-'}{name}/{arity}"


class SymbolicAtoms(Collection[SymbolicAtom]):
    """All symbolic atoms of a Control."""

    def __init__(self, solver: Solver) -> None:
        self._solver = solver

    def __iter__(self) -> Iterator[SymbolicAtom]:
        for signature in self.signatures:
            yield from self.by_signature(*signature)

    def __len__(self) -> int:
        return sum(len(self._solver.possible(predicate)) for predicate in self._solver.predicates())

    def __contains__(self, symbol: object) -> bool:
        return isinstance(symbol, Symbol) and self[symbol] is not None

    def __getitem__(self, symbol: Symbol) -> SymbolicAtom | None:
        if not is_atom(symbol):
            return None
        atom = self._solver.possible(_predicate(symbol.name, len(symbol.arguments), symbol.positive)).get(str(symbol))
        return None if atom is None else SymbolicAtom(self._solver, atom)

    def by_signature(self, name: str, arity: int, positive: bool = True) -> Iterator[SymbolicAtom]:
        """Yields the atoms of one predicate."""
        for atom in self._solver.possible(_predicate(name, arity, positive)).values():
            yield SymbolicAtom(self._solver, atom)

    @property
    def signatures(self) -> list[tuple[str, int, bool]]:
        """The name, the arity and the sign of each predicate that the program defines."""
        parts = (predicate.rpartition("/") for predicate in self._solver.predicates())
        return [(name.lstrip("-"), int(arity), name[0] != "-") for name, _, arity in parts]

"""One answer of a search."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from typing import overload

from ._protocol import Answer, Event
from ._refusal import refuse
from ._solver import Solver
from .core import OrderedEnum
from .explanation import Explanation
from .symbol import Symbol, text_of
from .symbolic_atoms import SymbolicAtoms


class ModelType(OrderedEnum):
    """What the symbols of a model are."""

    StableModel = 0
    BraveConsequences = 1
    CautiousConsequences = 2


class Symbols(Sequence[Symbol]):
    """Symbols that are made as they are read."""

    __slots__ = ("_texts",)

    def __init__(self, texts: list[str]) -> None:
        self._texts = texts

    def __len__(self) -> int:
        return len(self._texts)

    @overload
    def __getitem__(self, index: int) -> Symbol: ...

    @overload
    def __getitem__(self, index: slice) -> Symbols: ...

    def __getitem__(self, index: int | slice) -> Symbol | Symbols:
        return Symbols(self._texts[index]) if isinstance(index, slice) else Symbol(self._texts[index])

    def __iter__(self) -> Iterator[Symbol]:
        return map(Symbol, self._texts)

    def __contains__(self, symbol: object) -> bool:
        return isinstance(symbol, Symbol) and str(symbol) in self._texts

    def __str__(self) -> str:
        return f"[{', '.join(self._texts)}]"

    def __repr__(self) -> str:
        return repr(list(self))


class SolveControl:
    """What a model offers of its search."""

    def __init__(self, solver: Solver) -> None:
        self._solver = solver

    def add_clause(self, literals: Sequence[tuple[Symbol, bool] | int]) -> None:
        refuse("SolveControl.add_clause; add a constraint and solve again")

    def add_nogood(self, literals: Sequence[tuple[Symbol, bool] | int]) -> None:
        refuse("SolveControl.add_nogood; add a constraint and solve again")

    @property
    def symbolic_atoms(self) -> SymbolicAtoms:
        return SymbolicAtoms(self._solver)


class Origin:
    """What the models of one search share."""

    def __init__(self, solver: Solver) -> None:
        modes = {"brave": ModelType.BraveConsequences, "cautious": ModelType.CautiousConsequences}
        self.solver, self.type = solver, modes.get((solver.flag("enum-mode") or "").lower(), ModelType.StableModel)
        self.superseded = False  # by a later search, whose answers have the same numbers
        self.asked = False  # to explain a model
        self.whole_at = 0  # the latest answer whose hidden atoms were of use

    def ask(self, op: str, answer: Answer, tolerated: str = "", **fields: object) -> Event:
        if self.superseded:
            raise RuntimeError("this model is from an earlier search, so only its shown symbols and its costs are known")
        self.asked |= op != "whole"
        return self.solver.ask(op, tolerated=tolerated, answer=answer["number"], **fields)


class Model:
    """An answer set, or an estimate of the consequences.

    Its shown symbols and costs stay valid. All else is worked out on demand, which needs it to be the search's current model.
    """

    def __init__(self, origin: Origin, answer: Answer, number: int) -> None:
        self._origin, self._answer, self._number = origin, answer, number
        self._true: set[str] | None = None
        self._extension: list[str] = []

    def _whole(self) -> tuple[list[str], list[str]]:
        """Returns all true atoms, and the terms that #show statements give."""
        answer = self._answer
        self._origin.whole_at = answer["number"]
        if "whole" not in answer:
            answer["whole"] = self._origin.ask("whole", answer)["whole"]
        whole = answer["whole"]
        return (answer["atoms"], []) if "shown" in whole else (whole.get("atoms", []), whole.get("terms", []))

    def _has(self, atom: str) -> bool:
        if self._true is None:
            self._true = set(self._whole()[0])
        return atom in self._true

    def symbols(
        self, atoms: bool = False, terms: bool = False, shown: bool = False, theory: bool = False, complement: bool = False
    ) -> Sequence[Symbol]:
        """Returns all true atoms, the terms of #show statements, what is shown, or what `extend` has added."""
        if complement:
            if terms or shown or theory:
                refuse("Model.symbols(complement=True) for anything but atoms")
            return [atom.symbol for atom in self.context.symbolic_atoms if atoms and not self.contains(atom.symbol)]
        texts = self._answer["atoms"] if shown else []
        if atoms or terms:
            true, shown_terms = self._whole()
            chosen = [part for part, wanted in ((true, atoms), (shown_terms, terms), (texts, shown)) if wanted]
            texts = chosen[0] if len(chosen) == 1 else list(dict.fromkeys(itertools.chain(*chosen)))
        return Symbols(texts + self._extension if theory else texts)

    def contains(self, atom: Symbol) -> bool:
        """Reports whether an atom is true, whether or not it is shown."""
        return self._has(text_of(atom))

    def is_true(self, literal: int) -> bool:
        """Reports whether a literal of a symbolic atom is true."""
        return self._has(self._origin.solver.literals.atom(literal)) == (literal > 0)

    def is_consequence(self, literal: int) -> bool | None:
        """Is `is_true` for an answer set, and refused for an estimate of the consequences."""
        if self.type is not ModelType.StableModel:
            refuse("Model.is_consequence for brave or cautious consequences; the last model has them all")
        return self.is_true(literal)

    def extend(self, symbols: Sequence[Symbol]) -> None:
        """Adds symbols that an application prints with the model, and that `symbols(theory=True)` returns."""
        self._extension += map(text_of, symbols)

    def why(self, atom: Symbol | str) -> Explanation:
        """Explains why an atom is true or false in this model, without a search. As text, the atom may have `_` in it."""
        return Explanation(self._origin.ask("why", self._answer, atom=str(atom))["reason"])

    def why_not(self, atom: Symbol | str, seconds: float | None = None) -> Explanation:
        """Searches for what it would take to have an atom: what that would cost, or which statements forbid it."""
        result = self._origin.ask("why-not", self._answer, "limit", atom=str(atom), seconds=seconds or 0)
        if "reason" not in result:
            raise TimeoutError(result["errors"][0]["message"])
        return Explanation(result["reason"])

    def __str__(self) -> str:
        return " ".join(self._answer["atoms"])

    def __repr__(self) -> str:
        return f"<Model {self._number}>"

    @property
    def context(self) -> SolveControl:
        return SolveControl(self._origin.solver)

    @property
    def cost(self) -> list[int]:
        return [int(cost) for cost in self._answer["costs"]]

    @property
    def priority(self) -> list[int]:
        """The priority of each cost."""
        if not self.cost:
            return []
        priorities = self._origin.ask("verify", self._answer, atoms=self._answer["atoms"])["verdict"]["priorities"]
        if len(priorities) != len(self.cost):
            refuse("Model.priority where a priority has a cost but no instance")
        return [int(priority) for priority in priorities]

    @property
    def number(self) -> int:
        return self._number

    @property
    def optimality_proven(self) -> bool:
        return self._answer["optimal"]

    @property
    def thread_id(self) -> int:
        return 0

    @property
    def type(self) -> ModelType:
        return self._origin.type

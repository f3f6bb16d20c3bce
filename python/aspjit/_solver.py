"""What the objects of one Control share. Nothing here refers to the Control, so that dropping that ends the solver at once."""

from __future__ import annotations

import time
from collections.abc import Iterable, Sequence

from ._connection import Connection, Request
from ._host import Host
from ._protocol import Event, PossibleAtom
from .core import Logger
from .statistics import Statistics
from .symbol import Symbol, is_atom, text_of

_NO_PART = "#facts"  # no program can have it


class OutOfTime(BaseException):
    """An application has reached its --time-limit. Like Ctrl+C, this passes the handlers of a script."""


class Literals:
    """Numbers for atoms. The solver has none to give, since it need not ground an atom, so they are handed out on demand."""

    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}
        self._atoms: list[str] = []

    def of(self, atom: str) -> int:
        if atom not in self._numbers:
            self._atoms.append(atom)
            self._numbers[atom] = len(self._atoms)
        return self._numbers[atom]

    def atom(self, literal: int) -> str:
        if not 0 < abs(literal) <= len(self._atoms):
            raise RuntimeError(f"{literal} is no literal of this Control: take them from symbolic_atoms or the backend")
        return self._atoms[abs(literal) - 1]


def atom_text(symbol: Symbol) -> str:
    if not is_atom(symbol):
        raise RuntimeError(f"{symbol} is not an atom")
    return text_of(symbol)


class Solver:
    def __init__(self, logger: Logger | None, message_limit: int) -> None:
        self.host = Host(logger, message_limit)
        self.connection = Connection(self.host.attend)
        self.literals = Literals()
        self.statistics = Statistics()
        self.flags: list[str] = []  # each as --name=value
        self.deadline: float | None = None
        self.search: Request | None = None  # until it has ended
        self.facts: list[str] = []  # that are to be sent
        self._has_facts = False  # that have been sent, and wait for a step
        self._possible: dict[str, dict[str, PossibleAtom]] = {}  # by predicate and atom

    def submit(self, request: Request, op: str, **fields: object) -> None:
        if self.deadline is not None:
            fields["seconds"] = self.deadline - time.monotonic()
            self.check_time()
        self.connection.submit(request, op, **fields)

    def check_time(self) -> None:
        if self.deadline is not None and time.monotonic() >= self.deadline:
            raise OutOfTime

    def ask(self, op: str, *, tolerated: str = "", context: object = None, **fields: object) -> Event:
        """Returns the result of a request, or raises its errors unless they are of the tolerated class."""
        request = self.connection.new_request(self.search)
        if context is not None:
            self.host.contexts[request.id] = context
        try:
            self.submit(request, op, **fields)
            while "done" not in (result := self.connection.receive(request)):
                pass
        except BaseException:
            self.connection.abandon(request)
            raise
        if "errors" in result and result["errors"][0]["class"] != tolerated:
            self.check_time()
            raise self.host.exception(result["errors"])
        return result

    def configure(self, arguments: Sequence[str]) -> list[str]:
        """Replaces the flags, and returns the other arguments."""
        result = self.ask("configure", flags=list(arguments))
        self.flags = result.get("flags", [])
        return result.get("files", [])

    def flag(self, name: str) -> str | None:
        """Returns the value of a flag, which is empty if it takes none."""
        values = [flag.partition("=")[2] for flag in self.flags if flag.partition("=")[0] == f"--{name}"]
        return values[-1] if values else None

    def drop_flags(self, names: Iterable[str]) -> list[str]:
        """Returns the flags but for some."""
        dropped = {f"--{name}" for name in names}
        return [flag for flag in self.flags if flag.partition("=")[0] not in dropped]

    def add_facts(self, facts: Sequence[str] = (), tables: Sequence[object] = ()) -> None:
        self.ask("add", facts=facts, tables=tables)
        self._has_facts = True

    def ground(self, parts: list[tuple[str, list[str]]], context: object = None) -> None:
        """Grounds parts together with the facts that wait."""
        if self.facts:
            facts, self.facts = self.facts, []
            self.add_facts(facts=facts)
        if not parts and not self._has_facts:
            return
        self.forget_atoms()
        self.ask("ground", context=context, parts=[{"name": name, "args": args} for name, args in parts or [(_NO_PART, [])]])
        self._has_facts = False

    def ground_facts(self) -> None:
        """Makes a step of the facts that wait, if any do. In clingo those of the backend count without being grounded."""
        self.ground([])

    def forget_atoms(self) -> None:
        self._possible.clear()

    def predicates(self) -> list[str]:
        self.ground_facts()
        return self.ask("predicates").get("predicates", [])

    def possible(self, predicate: str) -> dict[str, PossibleAtom]:
        self.ground_facts()
        if predicate not in self._possible:
            self._possible[predicate] = {atom["atom"]: atom for atom in self.ask("possible", name=predicate).get("possible", [])}
        return self._possible[predicate]

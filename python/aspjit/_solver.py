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
        self.facts: list[str] = []  # that wait for the next step
        self._fact_parts = 0
        self._possible: dict[str, dict[str, PossibleAtom]] = {}  # by predicate and atom

    def start(self, op: str, **fields: object) -> Request:
        if self.deadline is not None:
            fields["seconds"] = self.deadline - time.monotonic()
            self.check_time()
        return self.connection.start(op, during=self.search.id if self.search else 0, **fields)

    def check_time(self) -> None:
        if self.deadline is not None and time.monotonic() >= self.deadline:
            raise OutOfTime

    def finish(self, request: Request, tolerated: str = "") -> Event:
        """Returns the result of a request, or raises its errors unless they are of the tolerated class."""
        result = self.connection.finish(request)
        if "errors" in result and result["errors"][0]["class"] != tolerated:
            self.check_time()
            raise self.host.exception(result["errors"])
        return result

    def ask(self, op: str, **fields: object) -> Event:
        return self.finish(self.start(op, **fields))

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

    def ground(self, parts: list[tuple[str, list[str]]], context: object = None) -> None:
        """Grounds parts together with the facts that wait. Those count at once in clingo, so they cannot wait for the base part."""
        facts, self.facts = self.facts, []
        if facts and ("base", []) in parts:
            self.ask("add", facts=facts)
        elif facts:
            self._fact_parts += 1
            part = f"__facts{self._fact_parts}"
            self.ask("add", sources=[{"name": "<backend>", "text": f"#program {part}.\n" + ".\n".join(facts) + "."}])
            parts = [(part, []), *parts]
        if parts:
            self.forget_atoms()
            request = self.start("ground", parts=[{"name": name, "args": args} for name, args in parts])
            if context is not None:
                self.host.contexts[request.id] = context
            self.finish(request)

    def ground_facts(self) -> None:
        if self.facts:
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

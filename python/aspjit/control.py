"""Grounding and solving."""

from __future__ import annotations

import base64
import os
import sys
import weakref
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, Literal, NoReturn, Union, overload

from . import _protocol
from ._model import Model, Origin
from ._refusal import Refused, refuse
from ._search import On, Printer, Search, SolveResult
from ._solver import Solver, atom_text
from .backend import Backend
from .configuration import Configuration
from .core import Logger, MessageCode
from .explanation import Explanation, Verdict
from .solving import SolveHandle
from .statistics import StatisticsMap
from .symbol import Function, Number, String, Symbol, Tuple_, is_name, text_of
from .symbolic_atoms import SymbolicAtoms

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["BackendType", "Control"]

Assumptions = Iterable[Union[tuple[Symbol, bool], int]]
Cell = Union[int, str, Symbol, tuple["Cell", ...]]

# The flags that say what the command prints, which a Control would have to ignore.
PRINTING_FLAGS = """help version mode text output pre reify-sccs reify-steps output-debug quiet outf out-atomf out-ifs out-hide-aux
jsonl csv profile verbose clingo-exit-codes""".split()


class BackendType(Refused): ...


def _part_name(name: str) -> str:
    """Returns a name that #program takes. clingo's API allows any."""
    return name if is_name(name) else "__part" + name.encode().hex()


def _symbol_of(cell: Cell) -> Symbol:
    if isinstance(cell, Symbol):
        return cell
    if isinstance(cell, str):
        return String(cell)
    if isinstance(cell, tuple):
        return Tuple_(map(_symbol_of, cell))
    if isinstance(cell, bool) or not hasattr(cell, "__index__"):
        raise TypeError(f"{cell!r} cannot be an argument of a fact: give an int, a str, a Symbol or a tuple of them")
    return Number(cell)


def source_of(path: str | os.PathLike[str]) -> dict[str, str]:
    name = os.fspath(path)
    return {"name": "<stdin>", "text": sys.stdin.read()} if name == "-" else {"name": name}


class Control:
    """A solver, which runs in a process of its own until the Control is dropped."""

    def __init__(self, arguments: Sequence[str] = (), logger: Logger | None = None, message_limit: int = 20) -> None:
        self._adopt(Solver(logger, message_limit), None)
        files = self._solver.configure(arguments) if arguments else []
        refused = files + [f"--{name}" for name in PRINTING_FLAGS if self._solver.flag(name) is not None]
        if refused:
            raise RuntimeError(f"unknown option for a Control: {refused[0]}")
        self._solver.ask("open", scripts=True, hidden=True)

    def _adopt(self, solver: Solver, printer: Printer | None) -> None:
        self._solver, self._printer = solver, printer
        self._assigned_options: dict[str, str] = {}
        self._search: Search | None = None
        self._handle: weakref.ref[SolveHandle] | None = None
        self._origin: Origin | None = None
        self._interrupted = False
        self._cleanup = True
        weakref.finalize(self, solver.connection.close)

    def _idle(self) -> Solver:
        """Returns the solver if it is not searching. A search whose handle was dropped ends here."""
        search = self._search
        if search is not None and search.result is None:
            if self._handle is None or self._handle() is not None:
                raise RuntimeError("the Control is in the middle of a search: let that end, or cancel its handle")
            search.cancel()
            while search.advance() is not None:
                pass
        return self._solver

    @overload
    def add(self, program: str) -> None: ...

    @overload
    def add(self, name: str, parameters: Sequence[str], program: str) -> None: ...

    def add(self, *arguments: Any, **keywords: Any) -> None:  # as the overloads say
        """Adds statements to the base part, or to the part with a name and parameters."""
        if len(arguments) + len(keywords) == 1:
            arguments = ("base", (), *arguments)
        self._add(*arguments, **keywords)

    def _add(self, name: str, parameters: Sequence[str], program: str) -> None:
        if name != "base" or parameters:
            program = f"#program {_part_name(name)}({','.join(parameters)}). {program}"
        self._idle().ask("add", sources=[{"name": "<block>", "text": program}], directory=os.getcwd())

    def load(self, path: str | os.PathLike[str]) -> None:
        """Adds the statements of a file. "-" is standard input."""
        self._idle().ask("add", sources=[source_of(path)], directory=os.getcwd())

    def add_rows(self, predicate: str, rows: Iterable[Iterable[Cell]]) -> None:
        """Adds a fact for each row, as the backend does. An int is a number, and a str is always a string."""
        self._idle().facts += [atom_text(Function(predicate, map(_symbol_of, row))) for row in rows]

    def load_table(self, predicate: str, path: str | os.PathLike[str], columns: Sequence[str] = ()) -> None:
        """Adds a fact for each row of a CSV file, as --facts does. `columns` picks some by their headings."""
        with open(path, "rb") as file:
            table = {"predicate": predicate, "columns": list(columns), "name": os.fspath(path)}
            self._idle().add_facts(tables=[{**table, "base64": base64.b64encode(file.read()).decode()}])

    def backend(self) -> Backend:
        """Returns a backend, which takes facts."""
        return Backend(self._idle())

    def ground(self, parts: Iterable[tuple[str, Sequence[Symbol]]] = (("base", ()),), context: object = None) -> None:
        """Grounds parts of the program. The methods of `context` are their @ functions, and may still be called during a search."""
        self._idle().ground([(_part_name(name), list(map(text_of, arguments))) for name, arguments in parts], context)

    def assign_external(self, external: Symbol | int, truth: bool | None) -> None:
        """Makes an external atom true, false or, with None, free."""
        negated = isinstance(external, int) and external < 0
        self._assign(external, "free" if truth is None else "true" if bool(truth) != negated else "false")

    def release_external(self, external: Symbol | int) -> None:
        """Makes an external atom false for good."""
        self._assign(external, "released")

    def _assign(self, external: Symbol | int, truth: str) -> None:
        solver = self._idle()
        atom = solver.literals.atom(external) if isinstance(external, int) else atom_text(external)
        solver.ground_facts()
        if truth == "released":
            solver.forget_atoms()
        if "errors" in solver.ask("assign", tolerated="not-external", atom=atom, truth=truth):
            solver.host.log(MessageCode.Other, f"<cmd>: info: {atom} is not external, so it is left as it is")

    def get_const(self, name: str) -> Symbol | None:
        """Returns the value of a constant, or None."""
        text = self._solver.ask("constant", name=name).get("text")
        return None if text is None else Symbol(text)

    def cleanup(self) -> None:
        """Has `symbolic_atoms` read anew. The solver simplifies each step by what is known, without being asked."""
        self._idle().forget_atoms()

    @overload
    def solve(self, assumptions: Assumptions = ..., *, yield_: Literal[True], async_: bool = ..., **on: Unpack[On]) -> SolveHandle: ...

    @overload
    def solve(self, assumptions: Assumptions = ..., *, async_: Literal[True], yield_: bool = ..., **on: Unpack[On]) -> SolveHandle: ...

    @overload
    def solve(self, assumptions: Assumptions = ..., **on: Unpack[On]) -> SolveResult: ...

    @overload
    def solve(
        self, assumptions: Assumptions = ..., *, yield_: bool = ..., async_: bool = ..., **on: Unpack[On]
    ) -> SolveHandle | SolveResult: ...

    def solve(
        self,
        assumptions: Assumptions | None = (),
        on_model: Callable[[Model], bool | None] | None = None,
        on_unsat: Callable[[Sequence[int]], None] | None = None,
        on_statistics: Callable[[StatisticsMap, StatisticsMap], None] | None = None,
        on_finish: Callable[[SolveResult], None] | None = None,
        on_core: Callable[[Sequence[int]], None] | None = None,
        on_last: Callable[[Model], None] | None = None,
        yield_: bool = False,
        async_: bool = False,
    ) -> SolveHandle | SolveResult:
        """Searches for models. It returns a handle under `yield_` or `async_`, and otherwise the result."""
        solver, literals = self._idle(), self._literals(assumptions or ())
        solver.ground_facts()
        needs = {"all" if yield_ or on_model else "last" if async_ or on_last else "none", self._printer.needs() if self._printer else ""}
        if self._origin is not None:
            self._origin.superseded = True
        self._origin, self._handle = Origin(solver), None
        on = On(on_model=on_model, on_unsat=on_unsat, on_statistics=on_statistics, on_finish=on_finish, on_core=on_core, on_last=on_last)
        search = Search(self._origin, on, self._printer, yield_)
        self._search = None
        try:
            search.start(literals, next(wanted for wanted in ("all", "last", "none") if wanted in needs))
            self._search = search
            if self._interrupted:
                self._interrupted = False
                search.forestall()
            if not yield_ and not async_:
                search.advance()
                return search.standing()
            handle = SolveHandle(search, async_, self)
            self._handle = weakref.ref(handle)
            return handle
        except BaseException:  # Ctrl+C can come between any two of these lines
            search.abandon()
            raise

    def _literals(self, assumptions: Assumptions) -> list[_protocol.Literal]:
        return [
            {"atom": self._solver.literals.atom(given), "not": given < 0}
            if isinstance(given, int)
            else {"atom": atom_text(given[0]), "not": not given[1]}
            for given in assumptions
        ]

    def interrupt(self) -> None:
        """Stops the search that is running, or else the next. Any thread may call it."""
        search = self._search
        if search is not None and search.result is None:
            search.cancel()
        else:
            self._interrupted = True

    def why_unsatisfiable(self, assumptions: Assumptions = (), seconds: float | None = None) -> Explanation:
        """Finds a minimal set of statements that leave no model. After `seconds` it settles for the smallest so far."""
        self._solver.ground_facts()
        result = self._solver.ask("conflict", tolerated="limit", assume=self._literals(assumptions), seconds=seconds or 0)
        if "reason" not in result:
            raise TimeoutError(result["errors"][0]["message"])
        return Explanation(result["reason"])

    def verify(self, symbols: Iterable[Symbol]) -> Verdict:
        """Checks that some model shows just these symbols, by the rules as they were written."""
        self._solver.ground_facts()
        return Verdict(self._solver.ask("verify", atoms=list(map(text_of, symbols)))["verdict"])

    def plan(self) -> str:
        """Says of each rule whether it is grounded or lazy, and why."""
        self._solver.ground_facts()
        return self._solver.ask("plan").get("text", "")

    @property
    def configuration(self) -> Configuration:
        return Configuration(self._solver, self._assigned_options, self._idle)

    @property
    def statistics(self) -> dict[str, Any]:  # a tree of dicts, lists and floats
        return self._solver.statistics.figures

    @property
    def symbolic_atoms(self) -> SymbolicAtoms:
        return SymbolicAtoms(self._solver)

    @property
    def enable_cleanup(self) -> bool:
        """Can be set to either value: the answers are the same."""
        return self._cleanup

    @enable_cleanup.setter
    def enable_cleanup(self, value: bool) -> None:
        self._cleanup = value

    @property
    def enable_enumeration_assumption(self) -> bool:
        return True

    @enable_enumeration_assumption.setter
    def enable_enumeration_assumption(self, value: bool) -> None:
        if not value:
            refuse("Control.enable_enumeration_assumption = False")

    @property
    def is_conflicting(self) -> NoReturn:
        refuse("Control.is_conflicting; solve to find out")

    @property
    def theory_atoms(self) -> NoReturn:
        refuse("Control.theory_atoms")

    def register_propagator(self, propagator: object) -> None:
        refuse("Control.register_propagator")

    def register_observer(self, observer: object, replace: bool = False) -> None:
        refuse("Control.register_observer")

    def register_backend(self, *_arguments: object, **_keywords: object) -> None:
        refuse("Control.register_backend")

    def load_aspif(self, files: Sequence[str]) -> None:
        refuse("Control.load_aspif")

    def remove_minimize(self) -> None:
        refuse("Control.remove_minimize; set configuration.solve.opt_mode to 'ignore'")

    def add_project(self, atoms: Sequence[Symbol | int]) -> None:
        refuse("Control.add_project; write #project")

    def replace_project(self, atoms: Sequence[Symbol | int]) -> None:
        refuse("Control.replace_project")

    def remove_project(self) -> None:
        refuse("Control.remove_project")

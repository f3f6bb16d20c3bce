"""One call of solve, from its request to its result."""

from __future__ import annotations

import threading
from collections.abc import Callable, Sequence
from typing import Protocol, TypedDict

from ._model import Model, Origin
from ._protocol import Answer, Event, Literal, Summary
from ._solver import Solver
from .statistics import StatisticsMap

_SATISFIABLE, _UNSATISFIABLE, _EXHAUSTED, _INTERRUPTED = 1, 2, 4, 8

# The solver waits at each of the first models, so that a question about one is answered at once. After those it runs ahead.
_MODELS_IN_STEP = 32
_ATOMS_AHEAD = 100_000


class SolveResult:
    """How a search has ended, or where it stands."""

    def __init__(self, bits: int) -> None:
        self._bits = bits

    @property
    def satisfiable(self) -> bool | None:
        return None if self.unknown else bool(self._bits & _SATISFIABLE)

    @property
    def unsatisfiable(self) -> bool | None:
        return None if self.unknown else bool(self._bits & _UNSATISFIABLE)

    @property
    def unknown(self) -> bool:
        return not self._bits & (_SATISFIABLE | _UNSATISFIABLE)

    @property
    def exhausted(self) -> bool:
        return bool(self._bits & _EXHAUSTED)

    @property
    def interrupted(self) -> bool:
        return bool(self._bits & _INTERRUPTED)

    def __str__(self) -> str:
        return "UNKNOWN" if self.unknown else "SAT" if self.satisfiable else "UNSAT"

    def __repr__(self) -> str:
        return f"SolveResult({self._bits})"


class On(TypedDict, total=False):
    """The callbacks of a search."""

    on_model: Callable[[Model], bool | None] | None
    on_unsat: Callable[[Sequence[int]], None] | None
    on_statistics: Callable[[StatisticsMap, StatisticsMap], None] | None
    on_finish: Callable[[SolveResult], None] | None
    on_core: Callable[[Sequence[int]], None] | None
    on_last: Callable[[Model], None] | None


class Printer(Protocol):
    """Prints the searches of an application."""

    def needs(self) -> str: ...

    def solving(self) -> None: ...

    def model(self, model: Model) -> None: ...

    def finished(self, result: SolveResult, models: int, summary: Summary) -> None: ...


class Search:
    """A search that goes on as far as `advance` is called. Any thread may cancel it."""

    def __init__(self, origin: Origin, on: On, printer: Printer | None, yields: bool) -> None:
        self._origin, self._on, self._printer, self._yields = origin, on, printer, yields
        self._solver: Solver = origin.solver
        self._connection = origin.solver.connection
        self._request = self._connection.new_request()
        mode = (self._solver.flag("opt-mode") or "opt").partition(",")[0].lower()
        self._optimises, self._lists_optima = mode != "enum", mode == "optn"

        self._advancing = threading.RLock()
        self.result: SolveResult | None = None
        self.core: list[int] = []
        self.last: Model | None = None
        self._answer: Answer | None = None  # of the last model
        self._first_seconds = 0.0
        self._unlisted = 0  # the models before the first that is proven optimal, from which clingo counts anew
        self._resume_at = 1  # the model after which the solver is told to go on
        self._bound: list[str] = []
        self._cancelled = self._stopped = self._skipped = False

    def start(self, assumptions: list[Literal], wanted: str) -> None:
        """Sends the request. `wanted` says which models are of use: "all", "last" or "none"."""
        self._paced = wanted == "all"
        fields = {"assume": assumptions, "yield": wanted, "window": int(self._paced), "progress": self._on["on_unsat"] is not None}
        self._solver.submit(self._request, "solve", **fields)
        self._solver.search = self._request

    def cancel(self) -> None:
        if self.result is None:
            self._cancelled = True
            self._connection.send(self._request, "cancel")

    def forestall(self) -> None:
        """Cancels a search that has just started, and lets nothing count that it may have found."""
        self._skipped = True
        self.cancel()

    def advance(self) -> Model | None:
        """Goes on to the next model that is to be yielded, or to the end."""
        with self._advancing:
            try:
                return self._next_model()
            except BaseException:
                self.abandon()
                raise
            finally:
                if self.result is not None:
                    self._on = {}  # they may refer to the Control, which would then outlive its last use

    def abandon(self) -> None:
        """Ends the search after an exception, without any more callbacks."""
        if self.result is None:
            self._solver.search = None
            self._connection.abandon(self._request)
            self.result = SolveResult(_INTERRUPTED | (_SATISFIABLE if self.last else 0))

    def _next_model(self) -> Model | None:
        while self.result is None:
            if self._answer is not None and self._answer["number"] >= self._resume_at and self._paced:
                self._resume(self._answer)
            event = self._connection.receive(self._request)
            if "answer" not in event:
                self._note(event)
            elif self._skipped or self._paced and (self._cancelled or self._stopped):
                self._skipped = True
            elif self._take(event["answer"]):
                return self.last
        return None

    def _resume(self, answer: Answer) -> None:
        number = answer["number"]
        improving = answer["costs"] and self._optimises and not answer["optimal"]
        in_step = number < _MODELS_IN_STEP or improving or self._origin.asked
        window = 1 if in_step else min(number, 1 + _ATOMS_AHEAD // (len(answer["atoms"]) + _MODELS_IN_STEP))
        self._resume_at = number + (window + 1) // 2
        if not self._cancelled and not self._stopped:
            # A caller who has looked at the hidden atoms will do so again, and asking for them each time is slow.
            self._connection.send(self._request, "resume", answer=number, window=window, whole=self._origin.whole_at == number)

    def _take(self, answer: Answer) -> bool:
        """Passes on a model, and reports whether to yield it."""
        if self._answer is None:
            self._first_seconds = answer["seconds"]
        if self._lists_optima and answer["optimal"] and not (self._answer and self._answer["optimal"]):
            self._unlisted = answer["number"] - 1
        self._answer, self.last = answer, Model(self._origin, answer, answer["number"] - self._unlisted)
        if on_model := self._on["on_model"]:
            more = on_model(self.last)
            self._stopped = more is not None and not more
        if self._printer is not None:
            self._printer.model(self.last)
        if self._stopped:
            self._connection.send(self._request, "cancel")
        return self._yields

    def _note(self, event: Event) -> None:
        if "done" in event:
            self._finish(event)
        elif "solving" in event and self._printer is not None:
            self._printer.solving()
        elif "progress" in event and (on_unsat := self._on["on_unsat"]) and event["progress"]["bound"] not in (self._bound, []):
            self._bound = event["progress"]["bound"]
            on_unsat([int(cost) for cost in self._bound])

    def _finish(self, event: Event) -> None:
        self._solver.search, self.result = None, SolveResult(0)
        errors = event.get("errors", [])
        if errors and errors[0]["class"] not in ("cancelled", "limit") or "summary" not in event:
            raise self._solver.host.exception(errors)
        summary, answer = event["summary"], self._answer
        # What the solver has found ahead of a caller who had enough does not count.
        cut_short = self._stopped or self._skipped or self._cancelled and bool(errors)
        models = summary["answers"]
        if cut_short:
            summary["exhausted"] = summary["optimal"] = summary["unsatisfiable"] = False
        if cut_short and (self._paced or self._skipped):
            models, summary["costs"] = (answer["number"], answer["costs"]) if answer else (0, [])
        bits = _UNSATISFIABLE if summary["unsatisfiable"] else _SATISFIABLE if models else 0
        bits |= _EXHAUSTED * summary["exhausted"] | _INTERRUPTED * (cut_short and self._cancelled)
        self.result = SolveResult(bits)
        self.core = [self._solver.literals.of(literal["atom"]) * (-1 if literal["not"] else 1) for literal in summary["core"]]
        self._solver.statistics.record(summary, bits, models, self._first_seconds, answer["seconds"] if answer else 0.0)
        if answer is not None and summary["optimal"]:
            answer["optimal"] = True
        if self._printer is not None:
            self._printer.finished(self.result, models, summary)
        if errors:
            self._solver.check_time()
        self._report(self.result)

    def _report(self, result: SolveResult) -> None:
        if on_statistics := self._on["on_statistics"]:
            on_statistics(self._solver.statistics.step, self._solver.statistics.accumulated)
        if on_finish := self._on["on_finish"]:
            on_finish(result)
        if (on_core := self._on["on_core"]) and result.unsatisfiable:
            on_core(self.core)
        if (on_last := self._on["on_last"]) and self.last is not None:
            on_last(self.last)

    def standing(self) -> SolveResult:
        """Returns the result, or at a model that is yielded what is known so far."""
        return self.result or SolveResult(_SATISFIABLE)

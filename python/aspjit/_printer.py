"""What an application prints: clingo's text, and its JSON under --outf=2."""

from __future__ import annotations

import json
import time
from collections.abc import Callable

from ._model import Model, ModelType
from ._protocol import Summary
from ._refusal import refuse
from ._search import SolveResult
from ._solver import Solver

_ALL, _LAST, _NONE = range(3)
_TEXT, _JSON, _NOTHING = "0", "2", "3"
_EXIT_STOPPED, _EXIT_SATISFIABLE, _EXIT_EXHAUSTED = 1, 10, 20

PrintModel = Callable[[Model, Callable[[], None]], None]


class Transcript:
    """Prints all the searches of an application, and sums them up."""

    def __init__(self, solver: Solver, heading: str, inputs: list[str], print_model: PrintModel | None) -> None:
        self._solver, self._print_model, self._began = solver, print_model, time.monotonic()
        self._format = solver.flag("outf") or _TEXT
        if self._format not in (_TEXT, _JSON, _NOTHING):
            refuse(f"--outf={self._format} together with Python")
        levels = [int(level) for level in (solver.flag("quiet") or "0").split(",")]
        self._atoms_level, self._costs_level = (_NONE, _NONE) if self._format == _NOTHING else (levels + levels)[:2]
        self._terse = solver.flag("verbose") == "0"

        self._document: dict[str, object] = {"Solver": heading, "Input": inputs}
        self._witnesses: list[list[dict[str, object]]] = []  # of each call
        self._held: Model | None = None  # to be printed if it turns out to be the last of its call
        self._latest: Model | None = None
        self._result, self._models, self._solving = SolveResult(0), 0, 0.0
        self._summary: Summary | None = None
        self._say(heading, f"Reading from {inputs[0]}{' ...' if len(inputs) > 1 else ''}")

    def _say(self, *lines: str) -> None:
        if self._format == _TEXT and not self._terse:
            print(*lines, sep="\n")

    def needs(self) -> str:
        return "none" if self._atoms_level == self._costs_level == _NONE else "all"

    def solving(self) -> None:
        self._release()
        self._witnesses.append([])
        self._say("Solving...")

    def model(self, model: Model) -> None:
        self._held = self._latest = model
        self._print(model, _ALL)
        if model.optimality_proven:
            self._release()

    def _release(self) -> None:
        if self._held is not None:
            self._print(self._held, _LAST)
            self._held = None

    def _print(self, model: Model, level: int) -> None:
        atoms, costs = self._atoms_level == level, self._costs_level == level and model.cost
        if self._format == _JSON and (atoms or costs):
            witness: dict[str, object] = {"Value": _texts(model)} if atoms else {}
            self._witnesses[-1].append({**witness, "Costs": costs} if costs else witness)
            return
        if atoms:
            self._say(f"Answer: {model.number}")
            if self._print_model is None:
                print(" ".join(_texts(model)))
            else:
                self._print_model(model, lambda: print(" ".join(_texts(model))))
        if costs:
            print("Optimization:", *costs)

    def finished(self, result: SolveResult, models: int, summary: Summary) -> None:
        self._release()
        self._result, self._summary = result, summary
        self._models, self._solving = self._models + models, self._solving + summary["seconds"]

    def close(self, stop: str = "", failed: bool = False) -> int:
        """Prints the summary, and returns the exit status. `stop` is clingo's word for what has cut the run short."""
        if self._held is not None and self._print_model is None:
            self._release()
        if failed or stop:
            self._result = SolveResult(int(bool(stop and (self._latest or self._result.satisfiable))))
        if self._format == _JSON:
            self._close_json(stop)
        elif self._format == _TEXT:
            print(self._verdict())
            self._close_text(stop)
        stopped = stop or self._result.interrupted
        return _EXIT_SATISFIABLE * bool(self._result.satisfiable) + (_EXIT_STOPPED if stopped else _EXIT_EXHAUSTED * self._result.exhausted)

    def _costs(self) -> list[int]:
        if self._solver.search is None and self._summary is not None and self._result.exhausted or self._latest is None:
            return [int(cost) for cost in self._summary["costs"]] if self._summary else []
        return self._latest.cost

    def _optimal(self) -> bool:
        return bool(self._summary and self._costs() and self._result.satisfiable and (self._summary["optimal"] or self._result.exhausted))

    def _verdict(self) -> str:
        if self._optimal():
            return "OPTIMUM FOUND"
        return "UNKNOWN" if self._result.unknown else "SATISFIABLE" if self._result.satisfiable else "UNSATISFIABLE"

    def _close_text(self, stop: str) -> None:
        exhausted, figures = self._result.exhausted, self._solver.statistics.figures
        lines = {stop: "1"} if stop else {}
        lines["Models"] = f"{self._models}{'' if exhausted else '+'}"
        if self._latest is not None and self._latest.type is not ModelType.StableModel:
            lines["  Brave" if self._latest.type is ModelType.BraveConsequences else "  Cautious"] = "yes" if exhausted else "unknown"
        if self._costs():
            lines["  Optimum"] = "yes" if self._optimal() else "unknown"
            if self._summary and self._summary["optimalAnswers"] > 1:
                lines["  Optimal"] = str(self._summary["optimalAnswers"])
            lines["Optimization"] = " ".join(map(str, self._costs()))
        times = figures["summary"]["times"]
        lines["Calls"] = str(max(len(self._witnesses), 1))
        details = f"Solving: {self._solving:.2f}s 1st Model: {times['sat']:.2f}s Unsat: {times['unsat']:.2f}s"
        lines["Time"] = f"{time.monotonic() - self._began:.3f}s ({details})"
        lines["CPU Time"] = f"{self._cpu():.3f}s"
        if self._solver.flag("stats") not in (None, "0"):
            lines.update(figures["aspjit"])
        self._say("", *(f"{name:<13}: {value}" for name, value in lines.items()))

    def _cpu(self) -> float:
        return time.process_time() + (self._summary["cpu"] if self._summary else 0.0)

    def _close_json(self, stop: str) -> None:
        models: dict[str, object] = {"Number": self._models, "More": "no" if self._result.exhausted else "yes"}
        if self._costs():
            optimal = self._summary["optimalAnswers"] if self._summary else 0
            models.update(Optimum="yes" if self._optimal() else "unknown", Optimal=optimal, Costs=self._costs())
        calls = [{"Witnesses": witnesses} if witnesses else {} for witnesses in self._witnesses or [[]]]
        times = {"Total": time.monotonic() - self._began, "Solve": self._solving, "CPU": self._cpu()}
        self._document.update({"Call": calls, "Result": self._verdict(), **({stop: 1} if stop else {}), "Models": models})
        self._document.update(Calls=len(calls), Time={name: round(seconds, 3) for name, seconds in times.items()})
        print(json.dumps(self._document, indent=2, ensure_ascii=False))


def _texts(model: Model) -> list[str]:
    return list(map(str, model.symbols(shown=True, theory=True)))

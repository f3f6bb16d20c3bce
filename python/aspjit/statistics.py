"""Statistics in the layout of clingo's. A figure that aspjit does not keep is left out."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Union

from ._protocol import Summary

__all__ = ["StatisticsArray", "StatisticsMap", "StatisticsValue"]

StatisticsValue = Union["StatisticsArray", "StatisticsMap", float]
# What can be assigned: numbers, lists and mappings of them, and functions from the old value to the new.
_Update = Union[float, Iterable["_Update"], Mapping[str, "_Update"], Callable[[Any], float]]


def _updated(old: StatisticsValue | None, update: _Update) -> StatisticsValue:
    if callable(update):
        return float(update(old))
    if isinstance(update, Mapping):
        mapping = old if isinstance(old, StatisticsMap) else StatisticsMap()
        mapping.update(update)
        return mapping
    if isinstance(update, Iterable) and not isinstance(update, str):
        array = old if isinstance(old, StatisticsArray) else StatisticsArray()
        array.update(update)
        return array
    return float(update)


class StatisticsArray(list[StatisticsValue]):
    """A list in the user's statistics."""

    def update(self, values: Iterable[_Update]) -> None:
        """Updates the first elements, and appends the values that are left."""
        for at, value in enumerate(values):
            self[at : at + 1] = [_updated(self[at] if at < len(self) else None, value)]


class StatisticsMap(dict[str, StatisticsValue]):
    """A mapping in the user's statistics."""

    def __setitem__(self, name: str, value: _Update) -> None:
        super().__setitem__(name, _updated(self.get(name), value))

    def update(self, values: Mapping[str, _Update]) -> None:  # type: ignore[override]
        for name, value in values.items():
            self[name] = value


class Statistics:
    """The figures of a Control. Times run from the end of the search before."""

    def __init__(self) -> None:
        self.step, self.accumulated = StatisticsMap(), StatisticsMap()
        self._calls, self._since, self._cpu = 0, time.monotonic(), 0.0
        self.figures: dict[str, Any] = {}  # a tree whose shape is clingo's
        self._set(None, 0, 0, {"total": 0.0, "cpu": 0.0, "solve": 0.0, "sat": 0.0, "unsat": 0.0})

    def record(self, summary: Summary, result: int, models: int, first: float, last: float) -> None:
        """Takes in a search. `first` and `last` are the seconds at which it found those of its models."""
        now, seconds = time.monotonic(), summary["seconds"]
        times = {"total": now - self._since, "cpu": summary["cpu"] - self._cpu, "solve": seconds, "sat": first}
        times["unsat"] = seconds - last if summary["exhausted"] else 0.0
        self.step = StatisticsMap()
        self._set(summary, result, models, times)
        self._calls, self._since, self._cpu = self._calls + 1, now, summary["cpu"]

    def _set(self, summary: Summary | None, result: int, models: int, times: dict[str, float]) -> None:
        own = summary["stats"] if summary else {}

        def counts(**names: str) -> dict[str, float]:
            return {key: float(own.get(name, 0)) for key, name in names.items()}

        self.figures = {
            "problem": {
                "lp": counts(atoms="Ground atoms", rules="Ground rules"),
                "generator": counts(vars="Variables", constraints="Constraints"),
            },
            "solving": {"solvers": counts(choices="Choices", conflicts="Conflicts", restarts="Restarts")},
            "summary": {
                "call": float(self._calls),
                "result": float(result & 3),
                "exhausted": float(result >> 2 & 1),
                "costs": [float(cost) for cost in summary["costs"]] if summary else [],
                "lower": [float(cost) for cost in summary["bound"]] if summary else [],
                "times": times,
                "models": {"enumerated": float(models), "optimal": float(summary["optimalAnswers"] if summary else 0)},
            },
            "user_step": self.step,
            "user_accu": self.accumulated,
            "aspjit": own,
        }

"""What the solver asks of Python: to log messages, run scripts and call functions."""

from __future__ import annotations

import sys
from collections.abc import Iterable

from . import script
from ._protocol import Call, Event, Problem
from .core import Logger, MessageCode
from .symbol import Symbol, text_of

_CODES = {
    "operation-undefined": MessageCode.OperationUndefined,
    "atom-undefined": MessageCode.AtomUndefined,
    "file-included": MessageCode.FileIncluded,
    "global-variable": MessageCode.GlobalVariable,
}


class Host:
    def __init__(self, logger: Logger | None, message_limit: int) -> None:
        self._logger = logger
        self._messages_left = message_limit
        # By the request that grounded a step. They are kept, since a lazy rule calls its functions during a search.
        self.contexts: dict[int, object] = {}
        # By the call. An exception matters only if the solver says so, since it may try values that the rule excludes.
        self._exceptions: dict[int, Exception] = {}

    def attend(self, event: Event) -> dict[str, object] | None:
        if "call" in event:
            return self._reply(event["call"])
        if "script" in event:
            script.execute(event["script"])
        else:
            warning = event["warning"]
            self.log(_CODES.get(warning["class"], MessageCode.Other), warning["clingo"])
        return None

    def log(self, code: MessageCode, message: str) -> None:
        self._messages_left -= 1
        if self._messages_left < 0 and code is not MessageCode.RuntimeError:
            return
        message = message.rstrip("\n") + "\n"
        if self._logger is None:
            print(message, file=sys.stderr)
        else:
            self._logger(code, message)

    def _reply(self, call: Call) -> dict[str, object]:
        try:
            return {"call": call["number"], "terms": self._call(call)}
        except Exception as exception:
            self._exceptions[call["number"]] = exception
            return {"call": call["number"], "error": type(exception).__name__}

    def _call(self, call: Call) -> list[str]:
        context, name = self.contexts.get(call["step"]), call["name"]
        function = script.function(name) if context is None else getattr(context, name)
        if function is None:
            self.log(MessageCode.OperationUndefined, f"<cmd>: info: operation undefined:\n  function '{name}' not found")
            return []
        result = function(*map(Symbol, call["args"]))
        return list(map(text_of, result if isinstance(result, Iterable) else [result]))

    def exception(self, problems: list[Problem]) -> Exception:
        """Returns the exception for the errors of a request. As in clingo, the mistakes in a program go to the logger."""
        first = problems[0]
        if first["class"] == "function":
            return self._exceptions[first["call"]]
        if first["class"] == "memory":
            return MemoryError(first["message"])
        if "clingo" not in first or "position" not in first:
            return RuntimeError("\n".join(problem["message"] for problem in problems))
        for problem in problems:
            self.log(MessageCode.RuntimeError, problem.get("clingo", problem["message"]))
        unread = first["class"] == "syntax" or first["position"]["line"] == 0
        return RuntimeError("parsing failed" if unread else "grounding stopped because of errors")

"""Models, and the handle of a search that yields them or runs in the background."""

from __future__ import annotations

import threading
from collections.abc import Iterator

from ._model import Model, ModelType, SolveControl
from ._search import Search, SolveResult

__all__ = ["Model", "ModelType", "SolveControl", "SolveHandle", "SolveResult"]


class _Stretch:
    """The way of a search to its next model or its end, on a thread of its own."""

    def __init__(self, search: Search) -> None:
        self.model: Model | None = None
        self.exception: BaseException | None = None
        self.arrived = threading.Event()
        self.thread = threading.Thread(target=self._run, args=(search,), name="aspjit search", daemon=True)
        self.thread.start()

    def _run(self, search: Search) -> None:
        try:
            self.model = search.advance()
        except BaseException as exception:
            self.exception = exception
        finally:
            self.arrived.set()


class SolveHandle:
    """A search under `yield_` or `async_`. Use it in a `with` statement, which ends the search."""

    def __init__(self, search: Search, in_background: bool, control: object) -> None:
        self._search, self._in_background = search, in_background
        self._control = control  # whose solver must stay alive
        self._model: Model | None = None
        self._stretch = _Stretch(search) if in_background else None

    def __enter__(self) -> SolveHandle:
        return self

    def __exit__(self, *_exception: object) -> None:
        self.cancel()

    def __iter__(self) -> Iterator[Model]:
        while True:
            self.resume()
            model = self.model()
            if model is None:
                return
            yield model

    def resume(self) -> None:
        """Leaves the current model, and lets the search go on."""
        if self._stretch is not None and self._model is not None:  # not one that has come, and that nobody has waited for
            self._stretch = _Stretch(self._search)
        self._model = None

    def wait(self, timeout: float | None = None) -> bool:
        """Waits for the next model or the end, and reports whether that has come. The timeout counts only under `async_`."""
        stretch = self._stretch
        if stretch is None:
            self._model = self._model or self._search.advance()
            return True
        if not stretch.arrived.wait(None if timeout is None or timeout < 0 else timeout):
            return False
        self._model, exception, stretch.exception = stretch.model, stretch.exception, None
        if exception is not None:
            raise exception
        return True

    def model(self) -> Model | None:
        """Waits for the current model, and returns None if there are no more."""
        self.wait()
        return self._model

    def get(self) -> SolveResult:
        """Waits for the next model or the end, and returns the result so far."""
        self.wait()
        return self._search.standing()

    def cancel(self) -> None:
        """Stops the search, and waits until it has stopped."""
        self._search.cancel()
        if self._stretch is not None and self._stretch.thread is threading.current_thread():
            return  # a callback cannot wait for itself
        while self.model() is not None:
            self.resume()

    def core(self) -> list[int]:
        """Returns assumptions that leave no model together, as literals. They need not be minimal."""
        self.wait()
        return list(self._search.core)

    def last(self) -> Model | None:
        """Returns the last model of a search that has ended."""
        return self._search.last if self.model() is None else None

"""One `aspjit serve` and the pipes to it.

There is no thread here. Whoever waits for an event reads the pipe, and sorts what it finds to the requests.
"""

from __future__ import annotations

import contextlib
import itertools
import json
import os
import shutil
import subprocess
import sys
import threading
import weakref
from collections import deque
from collections.abc import Callable

from ._protocol import VERSION, Event

_CHUNK = 1 << 16


def find_binary() -> str:
    """Returns the path of the solver: $ASPJIT, the one in this package, or the one on the PATH."""
    named = os.environ.get("ASPJIT")
    if named:
        found = shutil.which(named)
    else:
        found = shutil.which("aspjit", path=os.path.join(os.path.dirname(__file__), "bin")) or shutil.which("aspjit")
    if found is None:
        problem = f"$ASPJIT is {named!r}, which is no program" if named else "the program aspjit is not in this package or on the PATH"
        raise RuntimeError(
            f"{problem}. Install a wheel that holds it, or build it with `make build` in aspjit's source and set $ASPJIT to bin/aspjit."
        )
    return found


def _end(process: subprocess.Popen[bytes], owner: int) -> None:
    if os.getpid() != owner:  # a fork shares the solver, and must not end it
        return
    process.kill()
    process.wait()
    for pipe in (process.stdin, process.stdout):
        with contextlib.suppress(OSError):
            if pipe:
                pipe.close()


class Request:
    """A request, with the events that have come for it and are not yet taken."""

    def __init__(self, number: int, during: Request | None = None) -> None:
        self.id, self.during = number, during
        self.events: deque[Event] = deque()


class Connection:
    def __init__(self, attend: Callable[[Event], dict[str, object] | None]) -> None:
        """`attend` gets the warnings, scripts and calls of all requests. It returns the reply to a call."""
        # In a group of its own, the solver does not get the terminal's Ctrl+C. It ends by itself if this process dies.
        flags = 0
        if sys.platform == "win32":
            flags = subprocess.CREATE_NEW_PROCESS_GROUP
        pipe = subprocess.PIPE
        process = subprocess.Popen(
            [find_binary(), "serve"], stdin=pipe, stdout=pipe, bufsize=0, start_new_session=True, creationflags=flags
        )
        assert process.stdin and process.stdout
        self.process, self._input, self._output, self._owner = process, process.stdin, process.stdout, os.getpid()
        self.close = weakref.finalize(self, _end, process, self._owner)

        self._attend = attend
        self._attending: int | None = None  # the thread that is in attend
        self._ids = itertools.count(1)
        self._requests: dict[int, Request] = {}
        self._notices: deque[Event] = deque()  # for attend
        self._unfinished: list[bytes] = []  # the start of a line
        self._writing = threading.RLock()  # a signal handler may interrupt
        self._turn = threading.Condition()
        self._reader: int | None = None  # the thread whose turn it is
        self._recovering = False  # from an exception, which may have torn a line

    def new_request(self, during: Request | None = None) -> Request:
        """Returns a request to submit. If it is `during` a search, it does not wait for the end of that."""
        if os.getpid() != self._owner:
            raise RuntimeError("a Control cannot be used after a fork: make a new one in the new process")
        if self._attending == threading.get_ident():
            raise RuntimeError("a Control cannot be used from within its own @ functions, scripts or logger")
        return Request(next(self._ids), during)

    def submit(self, request: Request, op: str, **fields: object) -> None:
        self._requests[request.id] = request
        self.send(request, op, version=VERSION, during=request.during.id if request.during else 0, **fields)

    def send(self, request: Request, op: str, **fields: object) -> None:
        text = json.dumps({"id": request.id, "op": op, **fields}, ensure_ascii=False)
        # The first line end cuts off what an exception may have left of the line before. The solver skips empty lines.
        line = memoryview(f"\n{text}\n".encode())
        with self._writing:
            try:
                while line:
                    line = line[self._input.write(line) :]
            except (OSError, ValueError):
                raise self._death() from None

    def receive(self, request: Request) -> Event:
        """Returns the next event of a request."""
        while self._notices or not request.events:
            if self._notices:
                self._attend_to_notice()
            else:
                self._wait(request)
        return request.events.popleft()

    def abandon(self, request: Request) -> None:
        """Cancels a request and waits for its end. If that is interrupted too, it ends the solver."""
        self._recovering = True
        try:
            self.send(request, "cancel")
            # The exception may have cost some of what was read, even the request's last event. A later request does end.
            # There are two, since the first may be taken for the rest of a torn line.
            for marker in self.new_request(request.during), self.new_request(request.during):
                self.submit(marker, "hello")
            while not marker.events:
                self._notices.clear()
                self._wait(marker)
            self._notices.clear()
            self._requests.pop(request.id, None)
        except RuntimeError:
            pass  # the solver has ended
        except BaseException:
            self.close()
            raise
        self._recovering = False

    def _attend_to_notice(self) -> None:
        try:
            event = self._notices.popleft()
        except IndexError:  # another thread has taken it
            return
        self._attending = threading.get_ident()
        try:
            reply = self._attend(event)
        finally:
            self._attending = None
        if reply is not None:
            self.send(Request(event["id"]), "reply", **reply)

    def _wait(self, request: Request) -> None:
        """Reads some events, or waits for the thread that does."""
        me = threading.get_ident()
        try:
            with self._turn:
                if request.events:
                    return
                if self._reader not in (None, me):
                    self._turn.wait()
                    return
                self._reader = me
            self._read()
        finally:
            with self._turn:
                if self._reader == me:
                    self._reader = None
                    self._turn.notify_all()

    def _read(self) -> None:
        try:
            data = self._output.read(_CHUNK)
        except (OSError, ValueError):
            data = b""
        if not data:
            raise self._death()
        lines, end, rest = data.rpartition(b"\n")
        lines, self._unfinished = (b"".join([*self._unfinished, lines]), []) if end else (b"", self._unfinished)
        self._unfinished.append(rest)
        if lines:
            self._sort(lines)

    def _sort(self, lines: bytes) -> None:
        try:
            events: list[Event] = json.loads(b"[%b]" % lines.replace(b"\n", b","))
        except ValueError:
            if not self._recovering:
                self.close()
                raise RuntimeError(f"the solver has sent something that is no event: {lines[:80]!r}") from None
            if b"\n" in lines:
                self._sort(lines.partition(b"\n")[2])
            return
        for event in events:
            if "answer" not in event and ("warning" in event or "call" in event or "script" in event):
                self._notices.append(event)
            elif request := self._requests.get(event["id"]):
                request.events.append(event)
                if "done" in event:
                    del self._requests[request.id]

    def _death(self) -> RuntimeError:
        if not self.close.alive:
            return RuntimeError("the solver of this Control has ended")
        with contextlib.suppress(subprocess.TimeoutExpired):
            self.process.wait(1)
        self.close()
        status = self.process.returncode
        how = f"was killed by signal {-status}" if status < 0 else f"has exited with status {status}"
        return RuntimeError(f"the solver {how}")

"""However a search ends, it leaves no process behind."""

from __future__ import annotations

import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from transcripts import environment

import aspjit

pytestmark = pytest.mark.skipif(os.name != "posix", reason="these tests send signals")

ENDLESS = "{ hard }. 1 { in(P,1..18) } 1 :- P = 1..19, hard. :- in(P,H), in(Q,H), P < Q."
HARD = [(aspjit.Function("hard"), True)]


def grounded(program: str, *arguments: str) -> aspjit.Control:
    control = aspjit.Control(arguments)
    control.add(program)
    control.ground()
    return control


def process_of(control: aspjit.Control) -> subprocess.Popen[bytes]:
    return control._solver.connection.process


def python(code: str) -> subprocess.Popen[str]:
    """Starts Python as a terminal would. Its solvers inherit its standard error, so that closes only when they have all ended."""
    prelude = "import signal, aspjit; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
    pipe = subprocess.PIPE
    return subprocess.Popen(
        [sys.executable, "-uc", prelude + code], env=environment(), stdout=pipe, stderr=pipe, text=True, start_new_session=True
    )


def test_dropping_a_control_ends_its_solver() -> None:
    control = grounded("{ a }.")
    models: list[aspjit.Model] = []
    control.solve(on_model=models.append)
    process = process_of(control)
    del control
    assert process.poll() is not None
    assert len(models[0].symbols(shown=True)) <= 1
    with pytest.raises(RuntimeError, match="has ended"):
        models[0].why("a")


def test_dropping_a_control_ends_its_search_in_the_background() -> None:
    control = grounded(ENDLESS)
    control.solve(HARD, async_=True)
    process = process_of(control)
    del control
    assert process.poll() is not None


def test_a_handle_keeps_its_control_alive() -> None:
    with grounded("{ a; b }.", "0").solve(yield_=True) as handle:
        assert len(list(handle)) == 4


def test_a_model_that_is_found_before_the_loop_starts_is_not_lost() -> None:
    with grounded("{ a; b }.", "0").solve(yield_=True, async_=True) as handle:
        assert handle._stretch and handle._stretch.arrived.wait()
        assert len(list(handle)) == 4


def test_a_dropped_handle_ends_its_search_and_a_live_one_is_in_the_way() -> None:
    control = grounded("{ p(1..30) }.", "0")
    handle = control.solve(yield_=True)
    assert handle.model() is not None
    with pytest.raises(RuntimeError, match="in the middle of a search"):
        control.add("b.")
    del handle
    assert control.solve(on_model=lambda _: False).satisfiable


def test_an_exception_in_the_background_reaches_the_caller() -> None:
    def fail(_: aspjit.Model) -> None:
        raise KeyError("mine")

    control = grounded("{ p(1..30) }.", "0")
    with pytest.raises(KeyError, match="mine"), control.solve(on_model=fail, async_=True) as handle:
        handle.get()
    assert control.solve(on_model=lambda _: False).satisfiable


def test_a_callback_can_cancel_its_own_search() -> None:
    control, started = grounded("{ p(1..30) }.", "0"), threading.Event()

    def cancel(_: aspjit.Model) -> None:
        started.wait()
        handle.cancel()

    handle: aspjit.SolveHandle = control.solve(on_model=cancel, async_=True)
    with handle:
        started.set()
        assert handle.get().interrupted


def test_a_function_cannot_use_its_own_control() -> None:
    class Context:
        def f(self) -> aspjit.Symbol | None:
            return control.get_const("n")

    control = aspjit.Control()
    control.add("p(@f).")
    with pytest.raises(RuntimeError, match="its own @ functions"):
        control.ground(context=Context())
    assert control.get_const("n") is None


def test_a_solver_that_dies_is_an_error() -> None:
    control = grounded(ENDLESS)
    threading.Timer(0.05, process_of(control).kill).start()
    with pytest.raises(RuntimeError, match="killed by signal 9"):
        control.solve(HARD)
    with pytest.raises(RuntimeError, match="has ended"):
        control.add("a.")


def test_the_memory_limit_is_an_error_that_the_control_survives() -> None:
    control = aspjit.Control(["--memory-limit=60MB"])
    control.add("a. #program endless. n(0). n(X+1) :- n(X).")
    with pytest.raises(MemoryError):
        control.ground([("endless", [])])
    control.ground()
    assert control.solve().satisfiable


@pytest.mark.parametrize("work", ["control.solve(hard)", "control.solve(hard, yield_=True).get()", "control.ground([('endless', [])])"])
def test_ctrl_c_is_a_keyboard_interrupt_that_the_control_survives(work: str) -> None:
    child = python(f"""
import os, threading
control, hard = aspjit.Control(), [(aspjit.Function("hard"), True)]
control.add({ENDLESS!r} "#program endless. n(0). n(X+1) :- n(X).")
control.ground()
try:
    threading.Timer(0.1, os.killpg, [0, signal.SIGINT]).start()
    {work}
except KeyboardInterrupt:
    print("interrupted")
print(control.solve([(aspjit.Function("hard"), False)]))
""")
    assert child.communicate(timeout=60) == ("interrupted\nSAT\n", "")


def test_ctrl_c_amid_many_answers_loses_no_step() -> None:
    child = python("""
signal.signal(signal.SIGALRM, signal.default_int_handler)
control = aspjit.Control(["0"])
control.add("{ p(1..40) }. d(1..300).")
control.ground()
for turn in range(40):
    try:
        signal.setitimer(signal.ITIMER_REAL, 0.00001 * 1.2**turn)
        control.solve(on_model=lambda model: None)
    except KeyboardInterrupt:
        pass
print(control.solve(on_model=lambda model: False))
""")
    assert child.communicate(timeout=60) == ("SAT\n", "")


def test_the_solver_ends_when_python_is_killed() -> None:
    child = python(f"""
import os, threading
control = aspjit.Control()
control.add({ENDLESS!r})
control.ground()
threading.Timer(0.1, os.kill, [os.getpid(), signal.SIGKILL]).start()
control.solve([(aspjit.Function("hard"), True)])
""")
    assert child.communicate(timeout=60) == ("", "")
    assert child.returncode == -signal.SIGKILL


def test_a_fork_leaves_the_solver_of_its_parent_alone() -> None:
    child = python("""
import os, sys
control = aspjit.Control()
if os.fork() == 0:
    try:
        control.solve()
    except RuntimeError as error:
        print("fork" in str(error), aspjit.Control().solve())
    sys.exit()
os.wait()
print(control.solve())
""")
    assert child.communicate(timeout=60) == ("True SAT\nSAT\n", "")


def test_a_missing_binary_is_explained(monkeypatch: pytest.MonkeyPatch, tmp_path: Path) -> None:
    monkeypatch.setenv("ASPJIT", str(tmp_path / "none"))
    with pytest.raises(RuntimeError, match="which is no program.*make build"):
        aspjit.Control()
    monkeypatch.delenv("ASPJIT")
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(RuntimeError, match="not in this package or on the PATH"):
        aspjit.Control()

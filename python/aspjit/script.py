"""#script (python) blocks. As in clingo, they run in the module __main__, and only once they are enabled."""

from __future__ import annotations

import sys
from collections.abc import Callable

from . import _protocol
from ._refusal import Refused, refuse

__all__ = ["Script", "enable_python", "register_script"]

_enabled = False  # for the process, as clingo's API has it


class Script(Refused): ...


def register_script(name: str, script: Script, version: str = "1.0.0") -> None:
    """Is refused: Python is the only language for scripts."""
    refuse("clingo.script.register_script")


def enable_python() -> None:
    """Lets programs have #script (python) blocks, and call the functions of __main__ with @."""
    global _enabled
    _enabled = True


def execute(block: _protocol.Script) -> None:
    file, line = block["position"]["file"], block["position"]["line"]
    if block["language"] != "python":
        refuse(f"#script ({block['language']}), at {file}:{line}")
    if not _enabled:
        raise RuntimeError(f"{file}:{line}: python support not available: call clingo.script.enable_python() first")
    # The empty lines make a traceback count as the file does.
    exec(compile("\n" * (line - 1) + block["code"].lstrip(" \t"), file, "exec", dont_inherit=True), vars(sys.modules["__main__"]))


def function(name: str) -> Callable[..., object] | None:
    """Returns a function that scripts have defined."""
    found = vars(sys.modules["__main__"]).get(name) if _enabled else None
    return found if callable(found) else None

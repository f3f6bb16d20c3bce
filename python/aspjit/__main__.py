"""Runs a script that imports clingo, or a logic program that has Python in it.

usage: python -m aspjit SCRIPT.py [ARGUMENT...]
       python -m aspjit -m MODULE [ARGUMENT...]
       python -m aspjit [clingo's options] [FILE.lp...]
"""

from __future__ import annotations

import io
import os
import re
import runpy
import subprocess
import sys
import types

from . import Application, clingo_main, stand_in
from ._connection import find_binary
from .script import enable_python

# What a file must have to need Python, if need be through a file that it includes.
_MAY_HAVE_SCRIPT = re.compile(rb'#script|#include\s*"')


def main(arguments: list[str]) -> int:
    stand_in()
    if arguments[:1] in (["-h"], ["--help"]):
        print(__doc__, flush=True)
    if len(arguments) > 1 and arguments[0] == "-m":
        sys.argv = arguments[1:]
        runpy.run_module(arguments[1], run_name="__main__", alter_sys=True)
    elif arguments and arguments[0].endswith(".py"):
        if not os.path.isfile(arguments[0]):
            raise SystemExit(f"python -m aspjit: there is no file {arguments[0]}")
        sys.argv, sys.path[0] = arguments, os.path.dirname(os.path.realpath(arguments[0]))
        runpy.run_path(arguments[0], run_name="__main__")
    else:
        return _act_as_clingo(arguments)
    return 0


def _act_as_clingo(arguments: list[str]) -> int:
    files = [name for name in (argument.removeprefix("--file=") for argument in arguments) if os.path.exists(name)]
    only_asks = any(argument in ("-h", "--help", "-v", "--version") for argument in arguments)
    names_a_file = files or any(argument.endswith(".lp") for argument in arguments)
    piped = sys.stdin.buffer.read() if not only_asks and ("-" in arguments or not names_a_file) else None
    if not _MAY_HAVE_SCRIPT.search(piped or b"") and not any(map(_may_have_script, files)):
        return _run_binary(arguments, piped)
    if piped is not None:
        sys.stdin = io.TextIOWrapper(io.BytesIO(piped), encoding="utf-8")
    sys.modules["__main__"] = types.ModuleType("__main__")  # for the scripts, which must not see this module's main
    enable_python()
    return clingo_main(Application(), arguments)


def _may_have_script(name: str) -> bool:
    if not os.path.isfile(name):
        return not os.path.isdir(name)  # a pipe can be read only once
    try:
        with open(name, "rb") as file:
            return _MAY_HAVE_SCRIPT.search(file.read()) is not None
    except OSError:
        return False  # the binary says why


def _run_binary(arguments: list[str], piped: bytes | None) -> int:
    """Leaves a program without Python to the binary, which acts as clingo under that name."""
    if piped is None and os.name == "posix":
        os.execv(find_binary(), ["clingo", *arguments])
    with subprocess.Popen(["clingo", *arguments], executable=find_binary(), stdin=subprocess.PIPE) as process:
        try:
            process.communicate(piped)
        except KeyboardInterrupt:
            process.wait()  # it has got the signal too, and prints its summary
    return process.returncode


if __name__ == "__main__":
    _module = sys.modules[__name__]  # keeps these globals alive once scripts have a __main__ of their own
    sys.exit(main(sys.argv[1:]))

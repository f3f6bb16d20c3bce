"""Runs the scripts whose output must be clingo's. As a command, it records that output:

    python transcripts.py PYTHON CLINGO

PYTHON must have the module of clingo 5.8 and Clorm, and CLINGO must be its command with Python in it.
"""

from __future__ import annotations

import os
import re
import subprocess
import sys
from pathlib import Path

FOLDER = Path(__file__).resolve().parent / "scripts"
PROJECT = FOLDER.parent.parent
SCRIPTS = sorted(path for path in FOLDER.glob("[!_]*") if path.suffix in (".py", ".lp"))

_VARYING = re.compile(r"(?m)^(?:\w*clingo version|Time  |CPU Time).*\n| \(Time: [\d.]+s\)")


def environment() -> dict[str, str]:
    return {**os.environ, "PYTHONPATH": str(PROJECT), "PYTHONUTF8": "1"}


def transcript(command: list[str], script: Path) -> str:
    """Returns what a script prints, without versions and times, and its exit status."""
    run = subprocess.run([*command, script.name], cwd=FOLDER, env=environment(), stdout=subprocess.PIPE, encoding="utf-8", timeout=120)
    return _VARYING.sub("", run.stdout) + f"exit status {run.returncode}\n"


if __name__ == "__main__":
    python, clingo = sys.argv[1:]
    for path in SCRIPTS:
        path.with_suffix(".out").write_text(transcript([python if path.suffix == ".py" else clingo], path), encoding="utf-8")

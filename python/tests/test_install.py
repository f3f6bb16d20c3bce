"""The README's example runs in a fresh virtual environment, away from the source."""

from __future__ import annotations

import os
import platform
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from transcripts import PROJECT

SOURCE = PROJECT.parent
pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the paths and the wheel's platform are those of Linux")


def check_readme(folder: Path, requirement: str) -> None:
    example = re.search(r"(?s)```python\n(.*?)```\n.*?```\n(.*?)```", (SOURCE / "README.md").read_text())
    assert example
    python = str(folder / "venv" / "bin" / "python")
    subprocess.run([sys.executable, "-m", "venv", str(folder / "venv")], check=True)
    subprocess.run([python, "-m", "pip", "install", "--quiet", "--no-index", "--disable-pip-version-check", requirement], check=True)
    # With no environment, the only solver is the one that was installed.
    assert subprocess.check_output([python, "-c", example[1]], cwd=folder, env={"PATH": str(folder)}, text=True) == example[2]


def test_a_wheel(tmp_path: Path) -> None:
    target = "linux/" + {"x86_64": "amd64", "aarch64": "arm64"}[platform.machine()]
    command = [sys.executable, str(PROJECT / "tools" / "wheels.py"), str(tmp_path), "v1.2.0-3-gabc", target, os.environ["ASPJIT"]]
    wheel = subprocess.check_output(command, text=True).strip()
    assert "aspjit-1.2.0+3.gabc-py3-none-manylinux2014" in wheel
    check_readme(tmp_path, wheel)


@pytest.mark.skipif(not shutil.which("go") or not shutil.which("git") or not (SOURCE / ".git").exists(), reason="it takes Go and git")
def test_a_git_url(tmp_path: Path) -> None:
    commit = subprocess.check_output(["git", "rev-parse", "HEAD"], cwd=SOURCE, text=True).strip()
    check_readme(tmp_path, f"git+{SOURCE.as_uri()}@{commit}#subdirectory=python")

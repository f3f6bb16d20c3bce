"""Each script must print what it printed under clingo."""

import importlib.util
import sys
from pathlib import Path

import pytest
from transcripts import SCRIPTS, transcript


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda path: path.name)
def test_prints_the_same_as_under_clingo(script: Path) -> None:
    if "clorm" in script.name and importlib.util.find_spec("clorm") is None:
        pytest.skip("Clorm is not installed")
    assert transcript([sys.executable, "-m", "aspjit"], script) == script.with_suffix(".out").read_text(encoding="utf-8")

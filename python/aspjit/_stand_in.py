"""Makes `import clingo` give this package."""

import importlib
import sys

__all__ = ["stand_in"]

_MODULES = """application ast backend configuration control core propagator script solving statistics symbol
symbolic_atoms theory theory_atoms"""


def stand_in() -> None:
    """Makes `import clingo` and its submodules give this package from now on, also within libraries such as Clorm."""
    package = sys.modules["aspjit"]
    if sys.modules.setdefault("clingo", package) is not package:
        raise RuntimeError("clingo has been imported already: call aspjit.stand_in() before that")
    for name in _MODULES.split():
        sys.modules[f"clingo.{name}"] = importlib.import_module(f"aspjit.{name}")

import os
from pathlib import Path

# Without $ASPJIT, the tests take what `make build` has made.
os.environ.setdefault("ASPJIT", str(Path(__file__).resolve().parents[2] / "bin" / "aspjit"))

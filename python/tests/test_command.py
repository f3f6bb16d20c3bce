"""python -m aspjit, where its output cannot be recorded from clingo."""

from __future__ import annotations

import json
import subprocess
import sys
from pathlib import Path

from transcripts import environment

FUNCTION = "#script (python)\ndef f(): return __import__('clingo').Number(1)\n#end.\n"


def run(*arguments: str, program: str = "") -> subprocess.CompletedProcess[str]:
    command = [sys.executable, "-m", "aspjit", *arguments]
    return subprocess.run(command, input=program, env=environment(), capture_output=True, text=True, timeout=60)


def test_a_script_gets_its_arguments_and_gives_its_status(tmp_path: Path) -> None:
    (tmp_path / "s.py").write_text("import sys, clingo.control\nprint(sys.argv[1:], clingo.Control.__module__)\nsys.exit(3)")
    result = run(str(tmp_path / "s.py"), "--help", "x")
    assert (result.stdout, result.returncode) == ("['--help', 'x'] aspjit.control\n", 3)


def test_a_program_without_python_has_all_of_the_command() -> None:
    assert run("--text", program="p(1..2).").stdout.startswith("p(1).\np(2).\n")


def test_json_and_quiet() -> None:
    program = FUNCTION + "2 { p(@f..3) }. #minimize { X : p(X) }."
    document = json.loads(run("--outf=2", "--quiet=1", program=program).stdout)
    assert document["Call"] == [{"Witnesses": [{"Value": ["p(1)", "p(2)"], "Costs": [3]}]}]
    assert (document["Result"], document["Models"]["Costs"]) == ("OPTIMUM FOUND", [3])
    assert run("-V0", "-q", program=program).stdout == "OPTIMUM FOUND\n"


def test_the_time_limit() -> None:
    result = run("--time-limit=1", program=FUNCTION + "1 { in(P,@f..18) } 1 :- P = 1..19. :- in(P,H), in(Q,H), P < Q.")
    assert "UNKNOWN" in result.stdout and "TIME LIMIT   : 1" in result.stdout and result.returncode == 1


def test_mistakes_have_their_place() -> None:
    result = run(program="a.\n#script (python)\ndef f():\n    return 1 / 0\n#end.\np(@f).")
    assert 'File "<stdin>", line 4' in result.stderr and "ZeroDivisionError" in result.stderr and result.returncode == 65
    result = run(program=FUNCTION + "p(X).")
    assert result.stderr.startswith("<stdin>:4:3") and result.returncode == 65
    result = run("--text", program=FUNCTION)
    assert "does not support --text" in result.stderr and result.returncode == 1

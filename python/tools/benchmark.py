"""Measures what the Python package costs, as the best of a few runs:

    python benchmark.py [--clingo PYTHON] [--runs N] [--cpu] [SHAPE.lp...]

Each shape is solved by `aspjit run` and by a script that grounds and solves once. With --clingo, which names
a Python that has clingo's module, reading many answers and a large one is compared with that module.
The solver is $ASPJIT, or the aspjit on the PATH.
"""

from __future__ import annotations

import argparse
import os
import subprocess
import sys
import time
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent
TIME_LIMIT = 60

ONCE = """
import sys, MODULE as clingo
control = clingo.Control()
control.load(sys.argv[1])
control.ground([("base", [])])
print(control.solve(on_model=print))
"""
READING = """
import MODULE as clingo
control = clingo.Control(["{answers}"])
control.add("base", [], "{program}")
control.ground([("base", [])])
with control.solve(yield_=True) as handle:
    for model in handle:
        {reading}
"""
INPUTS = {"100,000 answers": (100_000, "{ p(1..20,a) }."), "a million atoms": (1, "p(1..1000,1..1000).")}
READINGS = {
    "symbols": "list(model.symbols(shown=True))",
    "text": "[str(atom) for atom in model.symbols(shown=True)]",
    "arguments": "[(atom.name, atom.arguments[0].number) for atom in model.symbols(shown=True)]",
    "atoms=True": "list(model.symbols(atoms=True))",
}


def seconds(command: list[str], runs: int, cpu: bool) -> float:
    def clock() -> float:
        return os.times().children_user + os.times().children_system if cpu else time.perf_counter()

    def once() -> float:
        start = clock()
        subprocess.run(command, stdout=subprocess.DEVNULL, env={**os.environ, "PYTHONPATH": str(PROJECT)}, check=True, timeout=TIME_LIMIT)
        return clock() - start

    try:
        return min(once() for _ in range(runs))
    except subprocess.TimeoutExpired:
        return float("inf")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--clingo", metavar="PYTHON")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--cpu", action="store_true", help="count the processor time of all processes, for a busy machine")
    parser.add_argument("shapes", nargs="*", type=Path)
    options = parser.parse_args()

    def measure(*command: str) -> float:
        return seconds(list(command), options.runs, options.cpu)

    if options.shapes:
        print("| Shape | `aspjit run` | script | difference |\n| --- | ---: | ---: | ---: |")
    for shape in options.shapes:
        command = measure(os.environ.get("ASPJIT", "aspjit"), "run", str(shape))
        script = measure(sys.executable, "-c", ONCE.replace("MODULE", "aspjit"), str(shape))
        print(f"| {shape.stem} | {command:.2f} | {script:.2f} | {script - command:+.2f} |", flush=True)
    if options.clingo:
        print("\n| Input | Reading | clingo | aspjit | ratio |\n| --- | --- | ---: | ---: | ---: |")
        for name, (answers, program) in INPUTS.items():
            for how, reading in READINGS.items():
                code = READING.format(answers=answers, program=program, reading=reading)
                theirs = measure(options.clingo, "-c", code.replace("MODULE", "clingo"))
                ours = measure(sys.executable, "-c", code.replace("MODULE", "aspjit"))
                print(f"| {name} | {how} | {theirs:.2f} | {ours:.2f} | {ours / theirs:.2f} |", flush=True)


if __name__ == "__main__":
    main()

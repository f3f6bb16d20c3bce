"""The loop of main.go on clingo's Python module, for comparison.

go run ./examples/pods -facts | python examples/pods/whatif.py
"""

import sys
import time
from pathlib import Path

import clingo

QUESTIONS = 100
NODES = 50


def place(control: clingo.Control) -> int:
    """Returns how many pods the first answer places."""
    with control.solve(yield_=True) as answers:
        for answer in answers:
            return len(answer.symbols(shown=True))
    return 0


def drain(control: clingo.Control, question: int, truth: bool) -> None:
    for node in (question % NODES, (question * 7 + 3) % NODES):
        control.assign_external(clingo.Function("drained", [clingo.Number(node)]), truth)


def main() -> None:
    facts = sys.stdin.read()
    start = time.perf_counter()
    control = clingo.Control()
    control.load(str(Path(__file__).with_name("pods.lp")))
    control.add(facts)
    control.ground([("base", [])])
    print("placed", place(control), "pods")
    first = time.perf_counter() - start

    fitting = 0
    for question in range(QUESTIONS):
        drain(control, question, True)
        fitting += place(control) > 0
        drain(control, question, False)
    each = (time.perf_counter() - start - first) / QUESTIONS
    print("they still fit in", fitting, "of", QUESTIONS, "cases")
    print(f"first answer {first * 1000:.1f} ms, each question {each * 1000:.1f} ms")


if __name__ == "__main__":
    main()

"""The messages of `aspjit serve`, as far as this package reads them. docs/protocol.md describes them."""

from __future__ import annotations

from typing import TypedDict

VERSION = 1


class Position(TypedDict):
    file: str
    line: int
    column: int


Problem = TypedDict("Problem", {"class": str, "message": str, "position": Position, "clingo": str, "call": int}, total=False)
Literal = TypedDict("Literal", {"atom": str, "not": bool})


class Whole(TypedDict, total=False):
    shown: bool
    atoms: list[str]
    terms: list[str]


class Answer(TypedDict, total=False):
    number: int
    costs: list[str]
    optimal: bool
    seconds: float
    atoms: list[str]
    whole: Whole


class Progress(TypedDict):
    answers: int
    bound: list[str]
    seconds: float


class Summary(Progress):
    exhausted: bool
    unsatisfiable: bool
    optimal: bool
    optimalAnswers: int
    costs: list[str]
    core: list[Literal]
    cpu: float
    stats: dict[str, str]


class Rule(TypedDict):
    position: Position
    text: str


class Reason(TypedDict, total=False):
    kind: str
    text: str
    rule: Rule
    bindings: str
    costs: list[str]
    unproven: bool
    sentence: str
    because: list[Reason]
    given: list[Reason]


class Verdict(TypedDict):
    valid: bool
    costs: list[str]
    priorities: list[str]
    flaws: list[Reason]


class PossibleAtom(TypedDict, total=False):
    atom: str
    fact: bool
    external: bool


class Script(TypedDict):
    language: str
    code: str
    position: Position


class Call(TypedDict):
    number: int
    step: int
    name: str
    args: list[str]


class Event(TypedDict, total=False):
    id: int
    answer: Answer
    solving: bool
    progress: Progress
    warning: Problem
    script: Script
    call: Call
    done: bool
    errors: list[Problem]
    flags: list[str]
    files: list[str]
    summary: Summary
    reason: Reason
    verdict: Verdict
    text: str
    predicates: list[str]
    possible: list[PossibleAtom]
    whole: Whole

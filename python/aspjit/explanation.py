"""Explanations and verdicts, which clingo's module does not have."""

from __future__ import annotations

from collections.abc import Iterator

from . import _protocol

__all__ = ["Explanation", "Verdict"]


class Explanation:
    """A statement about a program, with the statements that bear it out. It prints as an indented tree.

    `kind` says what is stated, such as "derived", "fact", "absent" or "conflict", and `sentence` says it in words.
    `text` is the atom or literal that it is about. `rule` is the statement of the program, at `file` and `line`, and `bindings`
    are the values of its variables. For a "costlier" answer, `costs` is the difference, and `unproven` says that time ran out.
    `because` has the reasons, and for a conflict `given` has the bounds and facts that take part in it.
    """

    def __init__(self, reason: _protocol.Reason) -> None:
        self.kind, self.sentence, self.text, self.bindings = reason["kind"], reason["sentence"], reason["text"], reason["bindings"]
        rule = reason.get("rule")
        self.rule = rule["text"] if rule else ""
        self.file = rule["position"]["file"] if rule else ""
        self.line = rule["position"]["line"] if rule else 0
        self.costs, self.unproven = [int(cost) for cost in reason["costs"]], reason["unproven"]
        self.because = [Explanation(child) for child in reason["because"]]
        self.given = [Explanation(part) for part in reason["given"]]

    def _lines(self, indent: str) -> Iterator[str]:
        yield indent + self.sentence
        for child in self.because:
            yield from child._lines(indent + "  ")
        if self.given:
            yield indent + "Given:"
        for part in self.given:
            yield from part._lines(indent + "  ")

    def __str__(self) -> str:
        return "\n".join(self._lines(""))

    def __repr__(self) -> str:
        return f"<Explanation {self.kind}: {self.sentence}>"


class Verdict:
    """Whether some atoms are an answer. It is true if they are. `costs` has the cost at each of `priorities`, highest first."""

    def __init__(self, verdict: _protocol.Verdict) -> None:
        self.valid = verdict["valid"]
        self.costs, self.priorities = [int(cost) for cost in verdict["costs"]], [int(level) for level in verdict["priorities"]]
        self.flaws = [Explanation(flaw) for flaw in verdict["flaws"]]

    def __bool__(self) -> bool:
        return self.valid

    def __str__(self) -> str:
        return "\n".join([*map(str, self.flaws), "VALID" if self.valid else "INVALID"])

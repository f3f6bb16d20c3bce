"""The parser behind parse_term, which has no Control and so no solver to ask."""

from __future__ import annotations

import operator
import re
from collections.abc import Callable
from typing import NoReturn

from .symbol import NAME, Function, Infimum, Number, Supremum, Symbol, SymbolType, Tuple_, is_name

_TOKEN = re.compile(rf'"(?:[^"\\\n]|\\["\\n])*"|0x[0-9A-Fa-f]+|0o[0-7]+|0b[01]+|0|[1-9][0-9]*|{NAME}|#[a-z]+|\*\*|\S')
_EXTREMES = {"#inf": Infimum, "#infimum": Infimum, "#sup": Supremum, "#supremum": Supremum}


def _divide(a: int, b: int) -> int:
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


def _power(base: int, exponent: int) -> int:
    if exponent < 0 and base == 0 or exponent >= 64 and abs(base) > 1:
        raise ArithmeticError
    return int(base**exponent) if exponent >= 0 else 0


# How tightly each operator binds, and what it computes.
_BINARY: dict[str, tuple[int, Callable[[int, int], int]]] = {
    "^": (1, operator.xor),
    "?": (2, operator.or_),
    "&": (3, operator.and_),
    "+": (4, operator.add),
    "-": (4, operator.sub),
    "*": (5, operator.mul),
    "/": (5, _divide),
    "\\": (5, lambda a, b: a - b * _divide(a, b)),
    "**": (6, _power),
}


class TermParser:
    def __init__(self, text: str) -> None:
        self._text = text
        self._tokens: list[str] = ["", *reversed(_TOKEN.findall(text))]  # the next one is last

    def parse(self) -> Symbol:
        try:
            term = self._term()
        except ArithmeticError:
            self._fail("its arithmetic is undefined or overflows")
        self._expect("")
        return term

    def _fail(self, reason: str) -> NoReturn:
        raise RuntimeError(f"parsing failed: {self._text[:60]!r} is not a ground term: {reason}")

    def _unexpected(self) -> NoReturn:
        self._fail(f"unexpected {self._tokens[-1] or 'end'}")

    def _accept(self, token: str) -> bool:
        found = self._tokens[-1] == token
        if found:
            self._tokens.pop()
        return found

    def _expect(self, token: str) -> None:
        if not self._accept(token):
            self._unexpected()

    def _term(self, weakest: int = 1) -> Symbol:
        term = self._operand()
        while self._tokens[-1] in _BINARY and _BINARY[self._tokens[-1]][0] >= weakest:
            sign = self._tokens.pop()
            strength, compute = _BINARY[sign]
            term = Number(compute(_integer(term), _integer(self._term(strength if sign == "**" else strength + 1))))
        return term

    def _operand(self) -> Symbol:
        if self._accept("-"):
            if self._tokens[-1].isdecimal():  # the least integer has no positive twin
                return Number(-int(self._tokens.pop()))
            term = self._operand()
            return Function(term.name, term.arguments, term.negative) if term.type is SymbolType.Function else Number(-_integer(term))
        if self._accept("~"):
            return Number(~_integer(self._operand()))
        if self._accept("|"):
            term = Number(abs(_integer(self._term())))
            self._expect("|")
            return term
        if self._accept("("):
            return self._bracketed()
        return self._word()

    def _word(self) -> Symbol:
        token = self._tokens[-1]
        if len(token) > 1 and token[0] == '"':
            return Symbol(self._tokens.pop())
        if token[:1].isdigit() and token.isascii():
            return Number(int(self._tokens.pop(), 0))
        if token in _EXTREMES:
            return _EXTREMES[self._tokens.pop()]
        if not is_name(token):
            self._unexpected()
        self._tokens.pop()
        arguments = []
        if self._accept("(") and not self._accept(")"):
            arguments.append(self._term())
            while self._accept(","):
                arguments.append(self._term())
            self._expect(")")
        return Function(token, arguments)

    def _bracketed(self) -> Symbol:
        if self._accept(","):
            self._expect(")")
            return Tuple_([])
        terms, is_tuple = [], False
        while self._tokens[-1] != ")":
            terms.append(self._term())
            if not self._accept(","):
                break
            is_tuple = True
        self._expect(")")
        return Tuple_(terms) if is_tuple or not terms else terms[0]


def _integer(term: Symbol) -> int:
    if term.type is not SymbolType.Number:
        raise ArithmeticError
    return term.number

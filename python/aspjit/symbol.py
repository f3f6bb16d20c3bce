"""Ground terms.

A symbol is its text, as the solver prints it. So reading an answer parses nothing, and only a symbol that is asked for its
parts is taken apart. Terms can be very deep, so splitting and comparing them does not recurse.
"""

from __future__ import annotations

import operator
import re
from collections.abc import Iterable
from functools import lru_cache

from .core import Logger, OrderedEnum

__all__ = ["Function", "Infimum", "Number", "String", "Supremum", "Symbol", "SymbolType", "Tuple_", "parse_term"]


class SymbolType(OrderedEnum):
    """The kind of a symbol."""

    Infimum = 0
    Number = 1
    String = 4
    Function = 5
    Supremum = 7


NAME = r"[_']*[a-z][A-Za-z0-9_']*"
# A string, a comma, a closing bracket, or a word with the opening bracket that may follow it.
_TOKEN = re.compile(r'"[^"\\]*(?:\\.[^"\\]*)*"|[,)]|[^,()"]*\(|[^,()"]+')
_ESCAPE = re.compile(r"\\(.)")
_FUNCTION, _NUMBER, _STRING = SymbolType.Function, SymbolType.Number, SymbolType.String
_TYPE_BY_START = {'"': _STRING, **dict.fromkeys("0123456789", _NUMBER), **dict.fromkeys("(_'abcdefghijklmnopqrstuvwxyz", _FUNCTION)}


class Symbol:
    """A number, a string, a function, a tuple, #inf or #sup. Symbols never change, and are ordered as in clingo."""

    __slots__ = ("_key", "_text")
    _key: list[int | str]

    def __init__(self, text: str) -> None:
        self._text = text

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        kind = self.type
        if kind is _FUNCTION:
            return f"Function({self.name!r}, {self.arguments!r}, {self.positive!r})"
        if kind is _STRING:
            return f"String({self.string!r})"
        return f"Number({self._text})" if kind is _NUMBER else kind.name

    def __reduce__(self) -> tuple[object, tuple[str]]:
        return Symbol, (self._text,)

    def __hash__(self) -> int:
        return hash(self._text)

    def __eq__(self, other: object) -> bool:
        return self._text == other._text if isinstance(other, Symbol) else NotImplemented

    def __lt__(self, other: Symbol) -> bool:
        return self._order() < other._order() if isinstance(other, Symbol) else NotImplemented

    def __le__(self, other: Symbol) -> bool:
        return self._order() <= other._order() if isinstance(other, Symbol) else NotImplemented

    def __gt__(self, other: Symbol) -> bool:
        return self._order() > other._order() if isinstance(other, Symbol) else NotImplemented

    def __ge__(self, other: Symbol) -> bool:
        return self._order() >= other._order() if isinstance(other, Symbol) else NotImplemented

    def _order(self) -> list[int | str]:
        try:
            return self._key
        except AttributeError:
            self._key = _order_of(self._text)
            return self._key

    def _expect(self, kind: SymbolType) -> str:
        if _TYPE_BY_START.get(self._text[0]) is not kind and self.type is not kind:
            raise RuntimeError(f"unexpected: {self._text} is no {kind.name.lower()}")
        return self._text

    def match(self, name: str, arity: int, positive: bool = True) -> bool:
        """Reports whether this is a function with the given signature."""
        head = self._text.partition("(")[0]
        return head == (name if positive else "-" + name) and self.type is _FUNCTION and len(_split(self._text)) == arity

    @property
    def type(self) -> SymbolType:
        text = self._text
        return _TYPE_BY_START.get(text[text[0] == "-"]) or (SymbolType.Infimum if text == "#inf" else SymbolType.Supremum)

    @property
    def number(self) -> int:
        return int(self._expect(_NUMBER))

    @property
    def string(self) -> str:
        return unquote(self._expect(_STRING))

    @property
    def name(self) -> str:
        return self._expect(_FUNCTION).partition("(")[0].lstrip("-")

    @property
    def arguments(self) -> list[Symbol]:
        return list(map(Symbol, _split(self._expect(_FUNCTION))))

    @property
    def positive(self) -> bool:
        return self._expect(_FUNCTION)[0] != "-"

    @property
    def negative(self) -> bool:
        return not self.positive


def unquote(text: str) -> str:
    if "\\" not in text:
        return text[1:-1]
    return _ESCAPE.sub(lambda escape: "\n" if escape[1] == "n" else escape[1], text[1:-1])


def _split(function: str) -> list[str]:
    """Returns the text of each argument."""
    inside = function.partition("(")[2][:-1].rstrip(",")
    if "(" not in inside and '"' not in inside:
        return inside.split(",") if inside else []
    arguments, depth, start, at = [], 0, 0, 0
    for token in _TOKEN.findall(inside):
        at += len(token)
        if token == "," and depth == 0:
            arguments.append(inside[start : at - 1])
            start = at
        else:
            depth += (token[-1] == "(") - (token == ")")
    arguments.append(inside[start:])
    return arguments


def _order_of(text: str) -> list[int | str]:
    """Returns a list that compares as the term does: the rank of each subterm's kind, and what orders that kind."""
    infimum, number, constant, string, function, supremum = range(6)
    key: list[int | str] = []
    open_functions: list[list[int]] = []  # where each one's arity goes, and its count so far
    for token in _TOKEN.findall(text):
        if token == ")":
            at, arity = open_functions.pop()
            key[at] = arity
            if arity == 0:  # the empty tuple is a constant
                key[at - 2 :] = constant, key[at - 1], ""
            continue
        if token == ",":
            continue
        if open_functions:
            open_functions[-1][1] += 1
        negative = token[0] == "-"
        if token[0] == '"':
            key += string, unquote(token)
        elif token[-1] == "(":
            key += function, negative, 0, token[negative:-1]
            open_functions.append([len(key) - 2, 0])
        elif token[negative].isdigit():
            key += number, int(token)
        elif token[0] == "#":
            key.append(infimum if token == "#inf" else supremum)
        else:
            key += constant, negative, token[negative:]
    return key


@lru_cache(maxsize=1024)
def is_name(name: str) -> bool:
    return re.fullmatch(NAME, name) is not None and name != "not"


def text_of(symbol: Symbol) -> str:
    """Returns the text of what must be a symbol."""
    if not isinstance(symbol, Symbol):
        raise TypeError(f"a Symbol is required, not {type(symbol).__name__}")
    return symbol._text


def is_atom(symbol: Symbol) -> bool:
    return _TYPE_BY_START.get(text_of(symbol).lstrip("-")[0]) is _FUNCTION and symbol.name != ""


def Number(number: int) -> Symbol:
    """Returns an integer, which may have 64 bits."""
    number = int(operator.index(number))
    if not -(2**63) <= number < 2**63:
        raise OverflowError(f"the integer {number} does not fit 64 bits")
    return Symbol(str(number))


def String(string: str) -> Symbol:
    """Returns a string."""
    return Symbol('"' + string.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"')


def Function(name: str, arguments: Iterable[Symbol] = (), positive: bool = True) -> Symbol:
    """Returns a constant, a function or an atom, or with the empty name a tuple."""
    if name != "" and not is_name(name):
        raise ValueError(f"{name!r} is not a name: names start with a lower-case letter, and other text needs String")
    texts = list(map(text_of, arguments))
    head = name if positive else "-" + name
    if name and not texts:
        return Symbol(head)
    return Symbol(f"{head}({','.join(texts)}{',' if not name and len(texts) == 1 else ''})")


def Tuple_(arguments: Iterable[Symbol]) -> Symbol:
    """Returns a tuple."""
    return Function("", arguments)


Infimum = Symbol("#inf")
Supremum = Symbol("#sup")


def parse_term(string: str, logger: Logger | None = None, message_limit: int = 20) -> Symbol:
    """Reads a ground term and evaluates its arithmetic. Mistakes are raised, so the logger gets no message."""
    from ._term_parser import TermParser  # which builds symbols

    return TermParser(string).parse()

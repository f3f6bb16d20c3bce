"""The parts of clingo's API that aspjit lacks. They can be imported and subclassed, and raise an error when they are used."""

from __future__ import annotations

from typing import NoReturn

__all__ = ["UnsupportedError"]


class UnsupportedError(NotImplementedError):
    """A part of clingo's API that aspjit does not have."""


def refuse(what: str) -> NoReturn:
    raise UnsupportedError(f"aspjit does not support {what}")


class _Refusing(type):
    def __call__(cls, *_arguments: object, **_keywords: object) -> NoReturn:
        original = next(base for base in cls.__mro__ if Refused in base.__bases__)
        refuse(f"{original.__module__.replace('aspjit', 'clingo', 1)}.{original.__name__}")

    def __getattr__(cls, name: str) -> type:
        # Libraries list members such as ASTType.Rule while they are imported.
        if not name[0].isupper():
            raise AttributeError(name)
        member = refused(cls.__module__, f"{cls.__name__}.{name}")
        setattr(cls, name, member)
        return member


class Refused(metaclass=_Refusing):
    """The base of classes that cannot be instantiated."""


def refused(module: str, name: str) -> type:
    """Returns something to stand for a class or a function of clingo's."""
    return _Refusing(name, (Refused,), {"__module__": module})

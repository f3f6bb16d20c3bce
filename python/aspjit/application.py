"""Programs that act as the clingo command does, with a main function of their own."""

from __future__ import annotations

import os
import sys
import time
import traceback
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ._printer import Transcript
from ._refusal import refuse
from ._solver import OutOfTime, Solver
from .control import PRINTING_FLAGS, Control, source_of
from .script import function as script_function

__all__ = ["Application", "ApplicationOptions", "Flag", "clingo_main"]

_FOLLOWED_FLAGS = ("help", "version", "quiet", "outf", "verbose", "clingo-exit-codes")
_EXIT_USAGE, _EXIT_MEMORY, _EXIT_ERROR = 1, 33, 65


class Flag:
    """An option without a value. It is true once the command line has set it."""

    def __init__(self, value: bool = False) -> None:
        self.flag = value

    def __bool__(self) -> bool:
        return self.flag


class _Option(NamedTuple):
    group: str
    name: str
    alias: str
    description: str
    parser: Callable[[str], bool]
    argument: str | None  # None for a flag
    multi: bool


class ApplicationOptions:
    """The options that an application adds to the solver's."""

    def __init__(self) -> None:
        self._options: list[_Option] = []

    def add(
        self, group: str, option: str, description: str, parser: Callable[[str], bool], multi: bool = False, argument: str | None = None
    ) -> None:
        """Adds an option with a value, which `parser` takes or refuses. "name,n" also gives it the short form -n."""
        self._add(group, option, description, parser, argument or "<arg>", multi)

    def add_flag(self, group: str, option: str, description: str, target: Flag) -> None:
        """Adds an option that sets a flag."""

        def parse(value: str) -> bool:
            target.flag = value in ("", "1", "yes", "true", "on")
            return target.flag or value in ("0", "no", "false", "off")

        self._add(group, option, description, parse, None, False)

    def _add(self, group: str, option: str, description: str, parser: Callable[[str], bool], argument: str | None, multi: bool) -> None:
        name, *rest = option.replace("!", "").split(",")
        alias = next((word for word in rest if len(word) == 1), "")
        self._options.append(_Option(group, name, alias, description, parser, argument, multi))

    def _find(self, argument: str) -> tuple[_Option | None, str | None]:
        """Returns the option that an argument is, and the value that it has with it."""
        name, equals, value = argument.partition("=")
        for option in self._options:
            if name == f"--{option.name}":
                return option, value if equals else None
            if option.alias and argument[:2] == f"-{option.alias}":
                return option, argument[2:] or None
        return None, None

    def _parse(self, arguments: Sequence[str]) -> list[str]:
        """Applies the application's options, and returns the other arguments."""
        others, seen, rest = [], set(), iter(arguments)
        for argument in rest:
            option, value = self._find(argument)
            if option is None:
                others += [argument, *rest] if argument == "--" else [argument]
                continue
            if value is None:
                value = "" if option.argument is None else next(rest, None)
            if option.name in seen and not option.multi:
                raise RuntimeError(f"multiple occurrences of --{option.name}")
            if value is None or not option.parser(value):
                raise RuntimeError(f"--{option.name} needs a value" if value is None else f"'{value}' invalid value for: '{option.name}'")
            seen.add(option.name)
        return others

    def _help(self) -> str:
        lines = []
        for group in dict.fromkeys(option.group for option in self._options):
            lines += [f"{group}:", ""]
            for option in (option for option in self._options if option.group == group):
                usage = f"--{option.name}{',-' + option.alias if option.alias else ''} {option.argument or ''}"
                lines.append(f"  {usage:<24}: {option.description}")
            lines.append("")
        return "\n".join([*lines, "The solver's options are those of `aspjit run --help`."])


class Application:
    """The base of an application. All of these are optional:

    the attributes `program_name`, `version` and `message_limit`, and the methods `main(control, files)`,
    `register_options(options)`, `validate_options()`, `print_model(model, printer)` and `logger(code, message)`.
    """

    program_name: str
    version: str
    message_limit: int


def clingo_main(application: Application, arguments: Sequence[str] | None = None) -> int:
    """Runs an application on a command line, by default this process's, and returns clingo's exit status."""
    name = getattr(application, "program_name", "clingo")
    heading = f"{name} version {getattr(application, 'version', '5.8.0 (aspjit)')}"
    solver = Solver(getattr(application, "logger", None), getattr(application, "message_limit", 20))
    options = ApplicationOptions()
    try:
        try:
            files = _configure(application, options, solver, sys.argv[1:] if arguments is None else arguments)
            if solver.flag("help") is not None or solver.flag("version") is not None:
                usage = f"\nusage: {name} [number] [options] [files]\n\n{options._help()}"
                print(heading + (usage if solver.flag("help") is not None else ""))
                return 0
            transcript = Transcript(solver, heading, files or ["stdin"], getattr(application, "print_model", None))
        except RuntimeError as error:
            print(f"*** ERROR: ({name}): {error}\n*** Info : ({name}): Try '--help' for usage information", file=sys.stderr)
            return _EXIT_USAGE
        return _run(application, name, solver, transcript, files)
    finally:
        solver.connection.close()


def _configure(application: Application, options: ApplicationOptions, solver: Solver, arguments: Sequence[str]) -> list[str]:
    if register := getattr(application, "register_options", None):
        register(options)
    files = solver.configure(options._parse(arguments))
    for flag in PRINTING_FLAGS:
        if flag not in _FOLLOWED_FLAGS and solver.flag(flag) is not None:
            refuse(f"--{flag} together with Python")
    if (validate := getattr(application, "validate_options", None)) and not validate():
        raise RuntimeError("the application has refused its options")
    if seconds := float(solver.flag("time-limit") or 0):
        solver.deadline = time.monotonic() + seconds
        solver.configure(solver.drop_flags(["time-limit"]))
    return files


def _run(application: Application, name: str, solver: Solver, transcript: Transcript, files: list[str]) -> int:
    control = Control.__new__(Control)
    control._adopt(solver, transcript)
    try:
        if main := getattr(application, "main", None):
            solver.ask("open", scripts=True, hidden=True)
            main(control, files)
        else:
            _usual_main(control, solver, files)
    except (KeyboardInterrupt, OutOfTime) as stop:
        print(f"*** Info : ({name}): INTERRUPTED by signal!", file=sys.stderr)
        return transcript.close("TIME LIMIT" if isinstance(stop, OutOfTime) else "INTERRUPTED")
    except Exception as error:
        if error.args not in (("parsing failed",), ("grounding stopped because of errors",)):  # those have been logged
            traceback.print_exc()
        print(f"*** ERROR: ({name}): {error}", file=sys.stderr)
        transcript.close(failed=True)
        return _EXIT_MEMORY if isinstance(error, MemoryError) else _EXIT_ERROR
    return transcript.close()


def _usual_main(control: Control, solver: Solver, files: list[str]) -> None:
    """Hands over to the main function of the program's scripts. Without one, it solves the program as a whole, as aspjit run does."""
    earlier = script_function("main")
    solver.ask("open", scripts=True, hidden=True, sources=[source_of(file) for file in files or ["-"]], directory=os.getcwd())
    main = script_function("main")
    if main is not None and main is not earlier:
        solver.ask("add")  # from now on, only what is grounded counts
        main(control)
    else:
        control.solve()

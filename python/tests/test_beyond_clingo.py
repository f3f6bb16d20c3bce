"""What clingo's module does not have, and where this package differs from it on purpose."""

from __future__ import annotations

import pickle
from collections.abc import Callable
from pathlib import Path

import pytest

import aspjit
import aspjit.ast
import aspjit.script
from aspjit import Function, Number, String, parse_term

COLOURS = """
1 { colour(N,(red;blue)) } 1 :- node(N).
:- edge(A,B), colour(A,C), colour(B,C).
node(A;B) :- edge(A,B).
#minimize { N : colour(N,red) }.
#show colour/2.
"""


def colouring(*edges: tuple[int, int]) -> aspjit.Control:
    control = aspjit.Control()
    control.add(COLOURS)
    control.add_rows("edge", edges)
    control.ground()
    return control


def best(control: aspjit.Control) -> aspjit.Model:
    models: list[aspjit.Model] = []
    control.solve(on_last=models.append)
    return models[0]


def test_why_and_why_not() -> None:
    control = colouring((1, 2))
    model = best(control)
    why = model.why(parse_term("colour(1,red)"))
    assert (why.kind, why.line, why.because[0].text) == ("chosen", 2, "node(1)")
    assert "edge(1,2)" in str(why)
    contrast = model.why_not("colour(2,red)").because[0]
    assert (contrast.kind, contrast.costs) == ("costlier", [1])
    control.solve()
    with pytest.raises(RuntimeError, match="earlier search"):
        model.why("node(1)")


def test_each_model_of_a_search_is_explained_as_it_comes() -> None:
    control = aspjit.Control(["0"])
    control.add("{ p(1..7) }. #show.")
    control.ground()
    with control.solve(yield_=True) as handle:
        assert sum(model.why("p(3)").kind == "chosen" for model in handle) == 64


def test_why_unsatisfiable() -> None:
    conflict = colouring((1, 2), (2, 3), (1, 3)).why_unsatisfiable()
    assert (conflict.kind, [part.line for part in conflict.because]) == ("conflict", [3])
    control = colouring((1, 2))
    assert control.why_unsatisfiable().kind == "satisfiable"
    assert control.why_unsatisfiable([(parse_term(f"colour({node},red)"), True) for node in (1, 2)]).kind == "conflict"


def test_verify_and_plan() -> None:
    control = colouring((1, 2))
    verdict = control.verify(best(control).symbols(shown=True))
    assert verdict and verdict.costs == [1]
    verdict = control.verify([parse_term("colour(1,red)"), parse_term("colour(2,red)")])
    assert not verdict and [flaw.kind for flaw in verdict.flaws] == ["violated"]
    assert "<block>:3:1: ground" in control.plan()


def test_rows_and_tables(tmp_path: Path) -> None:
    (tmp_path / "t.csv").write_text("Name,Price\nnut,1.5\n")
    control = aspjit.Control()
    control.add_rows("r", [(1, "1", Function("c"), (2**40, "x"))])
    control.load_table("t", tmp_path / "t.csv", ["Name", "Price*10"])
    control.ground()
    assert str(best(control)) == 'r(1,"1",c,(1099511627776,"x")) t("nut",15)'
    for cell in (1.5, None, True):
        with pytest.raises(TypeError, match="cannot be an argument"):
            control.add_rows("r", [[cell]])  # type: ignore[list-item]


@pytest.mark.parametrize("text", ["a\0b", "\0\0a\0b\0", "cr\r", "\r\n", "\ufeff", "\\", '".'])
def test_any_string_survives_a_later_step(text: str) -> None:
    control = aspjit.Control()
    control.ground()
    control.add_rows("p", [[text]])
    assert best(control).symbols(shown=True)[0].arguments == [String(text)]


def test_a_constant_is_not_replaced_in_a_row() -> None:
    control = aspjit.Control(["-c", "n=1"])
    control.ground()
    control.add_rows("p", [[Function("n")]])
    assert str(best(control)) == "p(n)"


def test_a_rule_too_large_to_ground_is_lazy_and_calls_its_functions_during_the_search() -> None:
    class Context:
        def limit(self, n: aspjit.Symbol) -> aspjit.Symbol:
            return Number(n.number % 2)

    control = aspjit.Control(["0", "--lazy=all"])
    control.add("{ p(1..12) }. :- p(X), @limit(X) = 1.")
    control.ground(context=Context())
    with control.solve(yield_=True) as handle:
        assert sum(all(atom.arguments[0].number % 2 == 0 for atom in model.symbols(atoms=True)) for model in handle) == 64


def test_symbols_can_be_deep_and_pickled() -> None:
    deep = Number(0)
    for _ in range(3000):
        deep = Function("s", [deep])
    assert deep.arguments[0] < deep
    assert pickle.loads(pickle.dumps(deep)) == deep
    assert parse_term(str(-(2**63))).number == -(2**63)
    with pytest.raises(ValueError, match="is not a name"):
        Function("a. b")
    with pytest.raises(OverflowError):
        Number(2**63)


def test_what_is_ignored_is_logged() -> None:
    messages: list[str] = []
    control = aspjit.Control(["--restarts=no"], lambda _, message: messages.append(message))
    control.assign_external(Function("e"), True)
    assert len(messages) == 2 and "--restarts" in messages[0] and "e is not external" in messages[1]


def test_a_lower_bound_reaches_on_unsat() -> None:
    control = aspjit.Control()
    control.add("{ in(P,1..14) } 1 :- P = 1..15. :- in(P,H), in(Q,H), P < Q. #minimize { 1,P : P = 1..15, not in(P,_); 3,fixed }.")
    control.ground()
    bounds: list[int] = []

    def on_unsat(lower: object) -> None:
        assert isinstance(lower, list)
        bounds.extend(lower)
        control.interrupt()

    control.solve(on_unsat=on_unsat)
    assert bounds[0] in (3, 4)


class Checker(aspjit.Propagator):
    pass


REFUSED: dict[str, Callable[[aspjit.Control], object]] = {
    "clingo.propagator.Propagator": lambda _: Checker(),
    "clingo.ast.parse_string": lambda _: aspjit.ast.parse_string("a.", print),
    "clingo.ast.ProgramBuilder": lambda control: aspjit.ast.ProgramBuilder(control),
    "Control.register_propagator": lambda control: control.register_propagator(object()),
    "Control.register_observer": lambda control: control.register_observer(object()),
    "Control.theory_atoms": lambda control: control.theory_atoms,
    "Backend.add_minimize": lambda control: control.backend().add_minimize(0, []),
    "Backend.add_atom": lambda control: control.backend().add_atom(),
    "Backend.add_rule": lambda control: control.backend().add_rule([], [1]),
    "SolveControl.add_nogood": lambda control: control.solve(on_model=lambda model: model.context.add_nogood([])),
    "#script \\(lua\\)": lambda control: control.add("#script (lua) x = 1 #end."),
}


@pytest.mark.parametrize("name", REFUSED)
def test_what_is_not_supported_is_refused_by_name(name: str) -> None:
    with pytest.raises(aspjit.UnsupportedError, match=name):
        REFUSED[name](aspjit.Control())


def test_an_option_that_would_change_the_answers_is_refused() -> None:
    with pytest.raises(RuntimeError, match="--supp-models"):
        aspjit.Control().configuration.asp.supp_models = 1

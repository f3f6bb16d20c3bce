from _common import grounded, show_models
from clingo import Function

control = grounded("{ a; b }. c :- a, b. d. #show a/0. #show b/0.", "0")
a, c, d = Function("a"), Function("c"), Function("d")
show_models(control, assumptions=[(a, True)])
show_models(control, assumptions=[(a, True), (c, False)])
show_models(control, assumptions=[control.symbolic_atoms[c].literal, (d, True)])
show_models(control, assumptions=[-control.symbolic_atoms[a].literal])
show_models(control)

from _common import grounded, show_models
from clingo import Function, Number

control = grounded("#external e(1..2). #external f. [true] p(X) :- e(X).", "0")
one, two = Function("e", [Number(1)]), Function("e", [Number(2)])
show_models(control)
for truth in (True, None, False):
    control.assign_external(one, truth)
    show_models(control)
control.assign_external(control.symbolic_atoms[two].literal, True)
show_models(control)
control.release_external(two)
control.assign_external(two, True)
control.assign_external(Function("unknown"), True)
control.assign_external(-control.symbolic_atoms[Function("f")].literal, True)
show_models(control)

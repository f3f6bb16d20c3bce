from _common import show_models
from clingo import Control, Function, Number


def give(control, name, number):
    with control.backend() as backend:
        backend.add_rule([backend.add_atom(Function(name, [Number(number)]))])


control = Control()
give(control, "p", 1)
control.add("q(X) :- p(X). #program more. r(X) :- p(X).")
control.ground([("base", [])])
show_models(control)
give(control, "p", 2)
show_models(control)
give(control, "p", 3)
control.ground([("more", [])])
show_models(control)

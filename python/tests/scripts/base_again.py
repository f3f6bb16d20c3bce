from _common import grounded, show_models

control = grounded("p(1). q(X) :- p(X).", "0")
show_models(control)
control.add("base", [], "p(2).")
control.ground([("base", [])])
show_models(control)
control.add("base", [], "p(1). r :- q(2).")
control.ground([("base", [])])
show_models(control)

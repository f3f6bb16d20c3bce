from _common import grounded, show_failure, show_models

control = grounded("p(1..3). 1 { q(X) : p(X) } 1. a :- q(1).", "0")
control.add(":- a.")
control.ground()
show_models(control)
control.add(":- q(2).")
show_failure(control.ground)

from _common import grounded, show_models

control = grounded("#external later. a :- later.", "0")
show_models(control)
control.add("more", [], "{ b }. later :- b.")
control.ground([("more", [])])
show_models(control)

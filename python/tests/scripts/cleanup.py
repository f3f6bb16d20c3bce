from _common import grounded, show_models

control = grounded("{ a; b }. :- not a. :- b.", "0")
show_models(control)
control.cleanup()
control.add("more", [], "c :- a. d :- b.")
control.ground([("more", [])])
print(control.enable_cleanup)
show_models(control)

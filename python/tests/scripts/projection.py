from _common import grounded, show_models

control = grounded("{ a; b }. #show a/0.", "0")
show_models(control)
control.configuration.solve.project = "auto"
show_models(control)
show_models(grounded("{ a; b; c }. #show a/0.", "0", "--project"))

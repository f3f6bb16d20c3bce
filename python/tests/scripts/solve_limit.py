from _common import ENDLESS, grounded, show_result

control = grounded(ENDLESS)
control.configuration.solve.solve_limit = "100"
show_result(control.solve())
show_result(control.solve())

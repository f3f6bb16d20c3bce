from _common import grounded, show_result

control = grounded("{ p(1..30) }.", "0")
control.interrupt()
show_result(control.solve(on_model=print))
show_result(control.solve(on_model=lambda model: control.interrupt() if model.number == 50 else None))
show_result(control.solve(on_model=lambda model: False))

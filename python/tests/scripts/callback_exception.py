from _common import grounded, show_failure, show_models

control = grounded("{ a }.", "0")
show_failure(lambda: control.solve(on_model=lambda model: 1 / 0))
show_models(control)
with control.solve(yield_=True) as handle:
    show_failure(lambda: [1 / 0 for _ in handle])
show_models(control)

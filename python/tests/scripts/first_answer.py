import clingo
from _common import show_models

control = clingo.Control()
show_models(control)
control.add("a. b :- a.")
show_models(control)
control.ground()
print(control.solve(on_model=lambda model: print(sorted(str(model).split()), model.number, model.cost, model.type, model.thread_id)))
print(clingo.version()[:2], clingo.__version__[:3])

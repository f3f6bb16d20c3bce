from _common import show_models
from clingo import Control

control = Control(["-c", "n=2", "--const", 's="x y"'])
control.add("#const n=5. #const m=n+1. #const t=f(m). p(1..m). q(s).")
print(control.get_const("n"), control.get_const("s"), control.get_const("none"))
control.ground([("base", [])])
print(repr(control.get_const("t")))
show_models(control)
control.solve(on_model=lambda model: print(control.get_const("n")))

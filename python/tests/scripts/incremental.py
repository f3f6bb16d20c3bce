from _common import show_models
from clingo import Control, Function, Number

control = Control(["0"])
control.add("base", [], "at(0,0). #show jump/2.")
control.add("step", ["t"], "1 { jump(2..3,t) } 1. at(X+D,t) :- at(X,t-1), jump(D,t).")
control.add("check", ["t"], "#external query(t). :- query(t), not at(8,t).")
control.ground([("base", [])])
for step in range(1, 5):
    control.release_external(Function("query", [Number(step - 1)]))
    control.cleanup()
    control.ground([("step", [Number(step)]), ("check", [Number(step)])])
    control.assign_external(Function("query", [Number(step)]), True)
    show_models(control)

#script (python)
from clingo import Function, Number

def main(control):
    control.ground([("base", []), ("size", [control.get_const("n")])])
    control.solve()
    control.assign_external(Function("stop"), True)
    control.solve()
#end.

#const n = 3.
#external stop.
:- stop.
#program size(k).
p(k).

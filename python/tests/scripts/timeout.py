from _common import ENDLESS, grounded, show_result
from clingo import Function

control = grounded(ENDLESS.replace(":- in", ":- hard, in") + "{ hard }.")
with control.solve([(Function("hard"), True)], async_=True) as handle:
    print(handle.wait(0.05))
    handle.cancel()
    show_result(handle.get())
print(control.solve([(Function("hard"), False)]))

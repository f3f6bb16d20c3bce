import threading

from _common import ENDLESS, grounded, show_result

control = grounded(ENDLESS)
timer = threading.Timer(0.05, control.interrupt)
timer.start()
show_result(control.solve())
timer.join()
with control.solve(async_=True) as handle:
    timer = threading.Timer(0.05, handle.cancel)
    timer.start()
    timer.join()
    show_result(handle.get())
timer = threading.Timer(0.05, control.interrupt)
timer.start()
with control.solve(yield_=True) as handle:
    print(list(handle))
    show_result(handle.get())

from _common import show_models
from clingo import Control, Number


class Sensor:
    def __init__(self, value):
        self.value = value

    def __getattr__(self, name):
        return lambda: Number(self.value)


control = Control()
control.add("tick", ["t"], "seen(t,@read()).")
for step in range(3):
    control.ground([("tick", [Number(step)])], Sensor(10 * step))
    show_models(control)

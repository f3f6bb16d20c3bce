from _common import show_models
from clingo import Control, Number


class Sensor:
    value = 0

    def read(self):
        return Number(self.value)


control, sensor = Control(["0"]), Sensor()
control.add("tick", ["t"], "{ on(t) }. seen(t,@read()) :- on(t).")
for step in range(2):
    sensor.value = 10 + step
    control.ground([("tick", [Number(step)])], sensor)
sensor.value = 99
show_models(control)

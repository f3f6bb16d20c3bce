from _common import show_models
from clingo import Control

control = Control(["0"])
control.add("base", [], "{ a; b }. c :- a.")
control.add("more", [], "c :- b. :- not c.")
control.ground([("base", [])])
control.ground([("more", [])])
show_models(control)

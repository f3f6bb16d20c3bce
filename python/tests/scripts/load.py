import os
import pathlib
import tempfile

from _common import show_failure, show_models
from clingo import Control

control = Control(logger=lambda code, message: print(code))
start = os.getcwd()
with tempfile.TemporaryDirectory() as folder:
    pathlib.Path(folder, "main.lp").write_text('#include "facts.lp". q(X) :- p(X). #program more. r.')
    pathlib.Path(folder, "facts.lp").write_text("p(1..2).")
    os.chdir(folder)
    control.load("main.lp")
    os.chdir(start)
control.ground([("base", []), ("more", [])])
show_models(control)
show_failure(lambda: control.load("none.lp"))

from _common import grounded, show_failure, show_models
from clingo.script import enable_python

PROGRAM = """#script (python)
from clingo import Number
def twice(n):
    return Number(2 * n.number)
#end.
p(@twice(21))."""
show_failure(lambda: grounded(PROGRAM))
enable_python()
show_models(grounded(PROGRAM))

#script (python)
import clingo

def square(n):
    return clingo.Number(n.number ** 2)
#end.
:- @square(2) != 4.

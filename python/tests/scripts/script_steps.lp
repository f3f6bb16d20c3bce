#script (python)
def goal():
    return __import__("clingo").Number(2)
#end.
#include <incmode>.
#program check(t).
:- query(t), t != @goal().
#show reached(t) : query(t).
#show.

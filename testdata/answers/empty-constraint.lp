% A constraint without a body rules out everything.
a.
:- .

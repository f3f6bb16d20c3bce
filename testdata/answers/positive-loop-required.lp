% A supported model that is not stable is no answer.
a :- b. b :- a.
:- not a.

% Without answers there is no optimum.
{ a }. :- a. :- not a.
:~ a. [1]

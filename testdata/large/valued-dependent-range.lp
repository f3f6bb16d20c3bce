% A valued argument whose range ends in another valued argument.
job(1..2).
{ at(J,R,S) : R = 1..600, S = 1..R } 1 :- job(J).
:- at(J,R,S), R > 2.
:- at(2,R,S), S < 2.
% answer:
% answer: at(1,1,1)
% answer: at(1,2,1)
% answer: at(1,2,2)
% answer: at(2,2,2)
% answer: at(1,1,1) at(2,2,2)
% answer: at(1,2,1) at(2,2,2)
% answer: at(1,2,2) at(2,2,2)
#show at/3.

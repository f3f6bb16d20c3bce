% A conditional literal holds for all instances, so also for none.
{ p(1..2) }. d(1..2).
all :- p(X) : d(X).
none :- not p(X) : d(X).
vacuous :- #false : p(X).
#show p/1. #show all/0. #show none/0. #show vacuous/0.
% answer: all p(1) p(2)
% answer: none vacuous
% answer: p(1)
% answer: p(2)

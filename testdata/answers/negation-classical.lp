% An atom and its classical negation exclude each other.
bird(tux;tweety). -flies(tux).
flies(X) :- bird(X), not -flies(X).
{ sings(tux) }. { -sings(tux) }.
#show flies/1. #show -flies/1. #show sings/1. #show -sings/1.
% answer: -flies(tux) -sings(tux) flies(tweety)
% answer: -flies(tux) flies(tweety)
% answer: -flies(tux) flies(tweety) sings(tux)

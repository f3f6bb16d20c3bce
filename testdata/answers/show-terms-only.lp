% Shown terms may be pools and intervals, and may depend on aggregates.
{ p(1..2) }.
#show.
#show size(N) : N = #count { X : p(X) }.
#show both(a;1..2) : p(X) : X = 1..2.
% answer: both(1) both(2) both(a) size(2)
% answer: size(0)
% answer: size(1)
% answer: size(1)

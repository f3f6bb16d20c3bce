% The count passes over x(0), so it does not make x/1 a predicate with one value.
{ x(0..400) }.
:- #count { V,1/V : x(V) } > 1.
:- x(A), x(B), A+B > 2.
% answer:
% answer: x(0)
% answer: x(1)
% answer: x(0) x(1)

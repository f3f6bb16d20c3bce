% The optimum may cost nothing.
{ a; b }.
:~ a, b. [1]
% answer:
% answer: a
% answer: b
% cost: 0

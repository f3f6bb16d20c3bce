% Names may start with underscores and hold primes.
_hidden(a'). p'(_b, c_1D).
q(X', _Y) :- p'(X', _Y).
r(). s(f()).
% answer: _hidden(a') p'(_b,c_1D) q(_b,c_1D) r s(f)

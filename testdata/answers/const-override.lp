% An overriding definition beats a default one.
#const n = 1. [default]
#const n = 2. [override]
p(n).
% answer: p(2)

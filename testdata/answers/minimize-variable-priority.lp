% Priorities come from variables, and tuples that are no integers are skipped.
2 { p(1..3) } 2. p(k).
:~ p(X). [1@X]
:~ p(X), X = k. [X@1]
% answer: p(1) p(2) p(k)
% cost: 0 1 1

% Weak constraints take aggregates, conditions and negation.
{ p(1..3) }.
:~ N = #count { X : p(X) }. [|N-2|@1]
:~ not p(X) : X = 1..2. [5]
:~ not p(X), X = 1..3. [X,missing]
% answer: p(2) p(3)
% cost: 0 1

% A line that ends in "error:" or "warning:" must get a message that holds the rest.
q(1).
p(X,Y) :- q(X).          % error: Y
r(X) :- not q(X).        % error: X
s :- q(X), X < Z.        % error: Z
t :- #count { X : not q(X) } > 0.   % error: X

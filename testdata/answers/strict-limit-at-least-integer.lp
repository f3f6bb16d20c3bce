% The limit of Y is the least integer, and making it strict must not overflow.
small(-8).
v(Y) :- Y > 4, Y < X-9223372036854775800, small(X).
% answer: small(-8)

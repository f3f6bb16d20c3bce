% Each interval multiplies the rule.
grid(1..2,1..2). none(3..1). scaled((1..3)*2). nested(f(0..1)).
upto(N,1..N) :- N = 1..2.
% answer: grid(1,1) grid(1,2) grid(2,1) grid(2,2) nested(f(0)) nested(f(1)) scaled(2) scaled(4) scaled(6) upto(1,1) upto(2,1) upto(2,2)

% Minus flips the sign of a constant or function, also in a pattern.
t(a; -b; f(1); 3; "s").
flipped(-X) :- t(X).
matched(X) :- t(-X).
twice(-(-a)).
% answer: flipped(-3) flipped(-a) flipped(-f(1)) flipped(b) matched(-3) matched(-a) matched(-f(1)) matched(b) t("s") t(-b) t(3) t(a) t(f(1)) twice(a)

% An undefined operation drops the instance, wherever it stands.
t(1;a;"s";f(1)).
head(X+1) :- t(X).
body(X) :- t(X), t(X*X).
negative(X) :- t(X), not t(X+1).
compared(X) :- t(X), X+1 != 0.
guard(X) :- t(X), #count { 1 : t(1) } < X+1.
range(X) :- t(X), Y = 1..X.
never(1/0). never(|a|). never(~a). never(-"s").
% answer: body(1) compared(1) guard(1) head(2) negative(1) range(1) t("s") t(1) t(a) t(f(1))

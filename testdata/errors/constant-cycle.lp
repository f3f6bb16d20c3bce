#const a = f(a).         % error: a
p(a).

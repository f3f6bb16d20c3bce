% Deriving both signs leaves no answer.
p(1). -p(X) :- p(X).

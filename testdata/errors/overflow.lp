big(4611686018427387904).
more(X*2) :- big(X).     % error: integer overflow

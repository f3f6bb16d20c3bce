% Integers have 64 bits, in facts, arithmetic, intervals and sums.
% The answers follow from the definition; clingo 5.4.1 differs or cannot read this.
big(9223372036854775807). big(2**40).
next(X+1) :- big(X), X < 2**62.
span(2**30-1..2**30).
total(S) :- S = #sum { 2**40,X : span(X) }.
% answer: big(9223372036854775807) big(1099511627776) next(1099511627777) span(1073741823) span(1073741824) total(2199023255552)

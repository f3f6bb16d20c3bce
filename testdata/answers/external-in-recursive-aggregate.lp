% A free external atom acts like a choice, also in a sum that is not monotone.
% The answers follow from the definition; clingo 5.4.1 differs or cannot read this.
#external x. [free]
{ g }.
p :- #sum { 2 : x; -2 : g, p } < 1.
% answer: p
% answer: g p
% answer: x
% answer: g x

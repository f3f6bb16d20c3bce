% Under default negation of a classically negated atom.
% The answers follow from the definition; clingo 5.4.1 differs or cannot read this.
{ -p(1) }.
none :- not -p(_).
% answer: none
% answer: -p(1)

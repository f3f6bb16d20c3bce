% An element counts when the head itself makes its condition true.
% The answers follow from the definition; clingo 5.4.1 differs or cannot read this.
#sum { 3 : b : b; 2 : b } > 3.
% answer: b

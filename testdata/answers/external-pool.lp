% A pool declares several external atoms.
% The answers follow from the definition; clingo 5.4.1 differs or cannot read this.
#external x(1;2). [true]
% answer: x(1) x(2)

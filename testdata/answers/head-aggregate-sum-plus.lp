% #sum+ ignores negative weights in a head too.
% The answers follow from the definition; clingo 5.4.1 differs or cannot read this.
#sum+ { -1 : a; 1 : b } > 0.
% answer: b
% answer: a b

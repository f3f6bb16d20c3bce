% Self-loops, unconditional edges and several pairs in one statement.
{ a; b; c }.
#edge (x,x) : a.
#edge (f(1),"y").
#edge ("y",z; z,f(1)) : b, not c.
% answer:
% answer: b c
% answer: c

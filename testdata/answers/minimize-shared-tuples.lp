% Equal tuples cost once, also across statements.
a. b. { c }.
:~ a. [2,x]
:~ b. [2,x]
#minimize { 2@0,x : c; 2,y : a }.
% answer: a b
% answer: a b c
% cost: 4

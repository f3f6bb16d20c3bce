% Without a main function, the program is solved as usual.
#include "_square.lp".
1 { p(@square(2..3)) } 1.
:- p(X), X < 5.
#minimize { X : p(X) }.

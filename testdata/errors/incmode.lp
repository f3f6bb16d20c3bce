#include <incmode>.
#program step(t).
{ a }.      % error: redefinition of the atom a
#program check(t).
:- query(t), t < 3.

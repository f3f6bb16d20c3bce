% A signature tells arity and sign apart.
p. p(1). p(1,2). -p(2). -q. q(1).
#show p/1. #show -q/0.
% answer: -q p(1)

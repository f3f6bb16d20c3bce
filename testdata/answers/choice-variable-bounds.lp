% Bounds from the body.
need(x,1;y,2).
N { take(K,1..2) } N :- need(K,N).
#show take/2.
% answer: take(x,1) take(y,1) take(y,2)
% answer: take(x,2) take(y,1) take(y,2)

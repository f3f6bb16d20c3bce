% A job shop in which each step has a choice of machines: way(Job,Number,Machine,Minutes).
step(J,N) :- way(J,N,_,_).
horizon(H) :- H = #sum { D,J,N : way(J,N,_,D) }.
{ runs(J,N,M) : way(J,N,M,_) } = 1 :- step(J,N).
{ begins(J,N,0..H) } = 1 :- step(J,N), horizon(H).
:- begins(J,N,B), runs(J,N,M), way(J,N,M,D), begins(J,N+1,C), C < B+D.
:- begins(J,N,B), runs(J,N,M), way(J,N,M,D), begins(K,O,C), runs(K,O,M), J != K, B <= C, C < B+D.
:~ Last = #max { B+D : begins(J,N,B), runs(J,N,M), way(J,N,M,D) }. [Last]

#show runs/3.
#show begins/3.

% Finish all jobs soonest. step(Job,Number,Machine,Minutes) follows the step before it, and a machine does one at a time.
horizon(H) :- H = #sum { D,J,N : step(J,N,_,D) }.
1 { begins(J,N,0..H) } 1 :- step(J,N,_,_), horizon(H).
ends(J,N,B+D) :- begins(J,N,B), step(J,N,_,D).
:- ends(J,N,E), begins(J,N+1,B), B < E.
:- step(J,N,M,_), step(K,O,M,_), J < K, begins(J,N,B), ends(J,N,E), begins(K,O,C), ends(K,O,F), B < F, C < E.
:~ Last = #max { E : ends(_,_,E) }. [Last]

#show begins/3.

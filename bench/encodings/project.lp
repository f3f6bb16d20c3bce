% Finish a project soonest: task(Task,Days), awaits(Task,Other), takes(Task,Crew,People) and crew(Crew,People).
horizon(H) :- H = #sum { D,T : task(T,D) }.
1 { begins(T,0..H) } 1 :- task(T,_), horizon(H).
busy(T,B..B+D-1) :- begins(T,B), task(T,D).
:- awaits(T,U), begins(T,B), begins(U,C), task(U,D), B < C+D.
:- crew(C,People), horizon(H), Day = 0..2*H, #sum { P,T : takes(T,C,P), busy(T,Day) } > People.
:~ Last = #max { B+D : begins(T,B), task(T,D) }. [Last]

#show begins/2.

% Plan for a robot: the fewest actions that put each crate in its place.
%   aspjit run examples/robot.lp

#const steps = 12.
time(1..steps).

door(dock,hall;  hall,store;  hall,cooler;  store,cooler).
door(B,A) :- door(A,B).

robot(dock,0).
crate(milk,dock,0;  parts,store,0).
goal(milk,cooler;  parts,dock).

% The robot does one thing at a time, and carries at most one crate.
possible(go(B),T)   :- time(T), robot(A,T-1), door(A,B).
possible(lift(C),T) :- time(T), robot(A,T-1), crate(C,A,T-1), not holds(_,T-1).
possible(drop(C),T) :- time(T), holds(C,T-1).
{ do(T,Action) : possible(Action,T) } 1 :- time(T).

% What an action changes, and that all else stays as it was.
robot(B,T)   :- do(T,go(B)).
holds(C,T)   :- do(T,lift(C)).
crate(C,A,T) :- do(T,drop(C)), robot(A,T).
robot(A,T)   :- time(T), robot(A,T-1), not do(T,go(_)).
holds(C,T)   :- time(T), holds(C,T-1), not do(T,drop(C)).
crate(C,A,T) :- time(T), crate(C,A,T-1), not do(T,lift(C)).

% It reaches the goal, and never idles on the way.
:- goal(C,A), not crate(C,A,steps).
:- do(T,_), T > 1, not do(T-1,_).

#minimize { 1,T : do(T,_) }.

#show do/2.

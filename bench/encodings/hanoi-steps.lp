% Towers of Hanoi, one move longer with each step until there is a plan. Disk 1 is the smallest.
#include <incmode>.

peg(a;b;c).
disk(1..N) :- disks(N).
on(D,a,0) :- disk(D).

#program step(t).
1 { move(D,P,t) : disk(D), peg(P) } 1.
moved(D,t) :- move(D,_,t).
on(D,P,t) :- move(D,P,t).
on(D,P,t) :- on(D,P,t-1), not moved(D,t).

covered(D+1,P,t) :- on(D,P,t-1), disk(D+1).
covered(D+1,P,t) :- covered(D,P,t), disk(D+1).
:- move(D,P,t), covered(D,P,t).
:- moved(D,t), on(D,P,t-1), covered(D,P,t).
:- move(D,P,t), on(D,P,t-1).

#program check(t).
:- query(t), disk(D), not on(D,c,t).

#show move/3.

% Route a delivery van: the shortest round trip through all stops.
%   aspjit run examples/delivery.lp --facts stop=examples/data/stops.csv

% The table gives stop(Name,East,North), in blocks of a street grid.
home("Depot").
blocks(A,B,|X-U|+|Y-V|) :- stop(A,X,Y), stop(B,U,V), A != B.

% The van leaves each stop once, and arrives once.
1 { drive(A,B) : blocks(A,B,_) } 1 :- stop(A,_,_).
1 { drive(A,B) : blocks(A,B,_) } 1 :- stop(B,_,_).

% It makes one trip, not several separate loops.
visited(A) :- home(A).
visited(B) :- visited(A), drive(A,B).
:- stop(A,_,_), not visited(A).

#minimize { D,A : drive(A,B), blocks(A,B,D) }.

#show drive/2.

% The shortest round trip through all towns: road(From,To,Length).
town(A) :- road(A,_,_).
{ drives(A,B) : road(A,B,_) } = 1 :- town(A).
:- town(B), #count { A : drives(A,B) } != 1.
visited(1).
visited(B) :- visited(A), drives(A,B).
:- town(A), not visited(A).
:~ drives(A,B), road(A,B,L). [L,A]

#show drives/2.

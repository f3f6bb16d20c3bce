% Share out orders among like machines, so that the fines for delay are least: order(Order,Release,Minutes,Due,Fine).
horizon(H) :- H = #sum { R+D,O : order(O,R,D,_,_) }.
1 { runs(O,M) : machine(M) } 1 :- order(O,_,_,_,_).
1 { begins(O,R..H) } 1 :- order(O,R,_,_,_), horizon(H).
:- runs(O,M), runs(P,M), O != P, begins(O,B), order(O,_,D,_,_), begins(P,C), B <= C, C < B+D.
:~ begins(O,B), order(O,_,D,Due,Fine), B+D > Due. [Fine*(B+D-Due),O]

#show runs/2.
#show begins/2.

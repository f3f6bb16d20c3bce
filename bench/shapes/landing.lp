% Aircraft land on one of two runways within their windows, in seconds, and as little late as can be.
#const planes=13.
window(P,E,E+300+((P*7995)\32749+34)**2\1000003\300,E+7200) :- P=1..planes, E=((P*7957)\32749+17)**2\1000003\900.
weight(P,1+P\3) :- P=1..planes.
gap(A,B,150+60*A-30*B) :- A=1..3, B=1..3.
runway(north;south).
{ lands(P,R,T) : runway(R), T=E..L } = 1 :- window(P,E,_,L).
:- lands(P,R,T), lands(Q,R,U), P != Q, weight(P,A), weight(Q,B), gap(A,B,G), 0 <= U-T, U-T < G.
late(P,T-Due) :- lands(P,_,T), window(P,_,Due,_), T > Due.
#minimize { D*W,P : late(P,D), weight(P,W) }.
#show lands/3.

% Radio links get frequencies in kilohertz, from two bands, that keep a distance from their neighbours'.
#const links=80.
band(150000..156000; 162000..174000).
link(1..links).
apart(A,B,200+((A*7957+B*10551)\32749+17)**2\1000003\1800) :- link(A), link(B), A < B, ((A*7995+B*10625)\32749+34)**2\1000003\5 = 0.
duplex(A,A+1) :- link(A), A\8 = 1.
1 { tuned(L,F) : band(F) } 1 :- link(L).
:- tuned(L,F), F\25 != 0.
:- apart(A,B,D), tuned(A,F), tuned(B,G), |F-G| <= D.
:- duplex(A,B), tuned(A,F), not tuned(B,F+4600), not tuned(B,F-4600).
#show tuned/2.

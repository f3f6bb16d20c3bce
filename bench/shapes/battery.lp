% A battery, in watt hours, is charged, idles or supplies the house in each quarter of an hour.
#const slots=96. #const full=13500.
slot(1..slots).
use(T,80+((T*7957)\32749+17)**2\1000003\700) :- slot(T).
peak(T) :- slot(T), T\48 >= 28, T\48 < 40.
{ charge(T); supply(T) } 1 :- slot(T).
level(0,4000).
level(T,L+1187) :- level(T-1,L), charge(T), L+1187 <= full.
level(T,L-U) :- level(T-1,L), supply(T), use(T,U), L >= U.
level(T,L-3) :- level(T-1,L), slot(T), not charge(T), not supply(T), L >= 3.
:- slot(T), not level(T,_).
:- peak(T), not supply(T).
:- level(slots,L), L < 9000.
:- #count { T : charge(T) } > 16.
#show charge/1. #show supply/1.

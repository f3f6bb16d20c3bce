% Offsets for the traffic lights along a road, in hundredths of a second, so that each turns green as a car arrives.
#const lights=15. #const cycle=9000.
light(1..lights).
drive(L,700+L*131) :- light(L), light(L+1).
1 { offset(L,0..cycle-1) } 1 :- light(L).
:- drive(L,D), offset(L,T), offset(L+1,U), U != (T+D)\cycle.
:- offset(1,T), offset(lights,U), T+U != 9555.
#show offset/2.

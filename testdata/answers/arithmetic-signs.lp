% Division truncates towards zero, and a remainder has the sign of the dividend.
n(7;-7). m(2;-2).
r(N,M,N/M,N\M) :- n(N), m(M).
power(2**-1, 0**0, (-2)**3).
#show r/4. #show power/3.
% answer: power(0,1,-8) r(-7,-2,3,-1) r(-7,2,-3,-1) r(7,-2,-3,1) r(7,2,3,1)

% Powers group to the right, and unary minus binds tightest.
r(1,2+3*4). r(2,2**3**2). r(3,-2**2). r(4,10-3-2). r(5,24/4/2). r(6,1?2&4). r(7,1^3?4). r(8,1+1&3). r(9,1..1+1).
% answer: r(1,14) r(2,512) r(3,4) r(4,5) r(5,3) r(6,1) r(7,6) r(8,2) r(9,1) r(9,2)

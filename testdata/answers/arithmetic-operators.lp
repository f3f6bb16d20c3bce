% Each operator once.
r(add,7+2). r(sub,7-9). r(mul,7*-2). r(div,7/2). r(rem,7\2). r(pow,2**10). r(abs,|3-8|).
r(and,12&10). r(or,12?10). r(xor,12^10). r(complement,~5). r(minus,-(2+3)).
% answer: r(abs,5) r(add,9) r(and,8) r(complement,-6) r(div,3) r(minus,-5) r(mul,-14) r(or,14) r(pow,1024) r(rem,1) r(sub,-2) r(xor,6)

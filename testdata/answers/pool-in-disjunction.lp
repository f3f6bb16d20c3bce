% A pool in a disjunct makes one rule for each alternative.
p(1;2) | q.
% answer: p(1) p(2)
% answer: q

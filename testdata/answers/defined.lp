% #defined changes no answer.
#defined q/1.
#defined -r/0.
p :- not q(1), not -r.
% answer: p

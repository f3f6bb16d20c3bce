% A symbol that is shown in two ways is there if either holds.
{ a; b }.
#show a/0.
#show a : b.
% answer:
% answer: a
% answer: a
% answer: a

% A loop does not support itself.
{ start }.
a :- b. b :- a. a :- start.
c :- c.
% answer:
% answer: a b start

% Block comments nest and may stand inside a rule.
a. % b.
%* c.
   %* d. *%
   e. *%
f :- %* not *% a.
% answer: a f

% An atom stays external when its only rule can never apply.
#external g. [free]
{ g } :- not not a.
% answer:
% answer: g

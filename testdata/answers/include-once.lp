% Paths are relative to the including file, and each file is read once.
#include "included/colours.lp".
#include "included/colours.lp".
paint(N,S) :- name(N), shade(S).
#show paint/2.
% answer: paint(blue,1) paint(blue,2) paint(red,1) paint(red,2)

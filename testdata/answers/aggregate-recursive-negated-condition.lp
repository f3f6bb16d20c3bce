% "a or not a" inside a sum is no tautology.
a :- #sum { 1,x : a; 1,y : not a } >= 1.

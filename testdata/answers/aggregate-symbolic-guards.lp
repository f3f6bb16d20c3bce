% A guard that is no integer is compared by the order of terms.
{ p }.
a :- #count { 1 : p } < x.
b :- #sum { 1 : p } > "s".
c :- #count { 1 : p } > #inf.
d :- #min { 1 : p } = #sup.
e :- #max { 1 : p } <= #inf.
% answer: a c d e
% answer: a c p

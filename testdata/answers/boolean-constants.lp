% #true and #false in bodies and heads.
a :- #true. b :- #false. c :- not #false. d :- not not #false.
{ e; f }.
#false :- e.
#true :- f.
% answer: a c
% answer: a c f

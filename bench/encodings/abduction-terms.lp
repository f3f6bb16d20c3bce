% Cost-based abduction over atoms c(Predicate,X,Y), with a Skolem term for each new object.
% The instance turns every axiom into rules of its own, which define
%   via(Axiom,Atom,New): the axiom could explain the atom, bringing in the object New;
%   needs(Atom,Axiom,Premise): it would need the premise for that.
relevant(A) :- observed(A).
relevant(P) :- needs(_,_,P).
term(X) :- relevant(c(_,X,_)).
term(Y) :- relevant(c(_,_,Y)).

% Whatever is true is either inferred by one axiom or left open.
true(A) :- observed(A).
{ infer(A,R) : via(R,A,_) } 1 :- true(A).
true(P) :- infer(A,R), needs(A,R,P).
inferred(A) :- infer(A,_).
open(A) :- true(A), not inferred(A).

% Any equivalence relation on terms will do, if it keeps proper names apart.
{ eq(X,Y) } :- term(X), term(Y), X != Y.
eq(X,X) :- term(X).
:- eq(X,Y), not eq(Y,X).
:- eq(X,Y), eq(Y,Z), X != Y, Y != Z, X != Z, not eq(X,Z).
:- eq(X,Y), name(X), name(Y), X != Y.

% Of the open atoms that the relation makes equal, only the least is paid for.
factored(c(P,X,Y)) :- open(c(P,X,Y)), open(c(P,U,V)), (U,V) < (X,Y), eq(X,U), eq(Y,V).
:~ open(c(P,X,Y)), not factored(c(P,X,Y)), price(P,W). [W,P,X,Y]

% So is each pair of equal terms whose sorts differ.
sort(New,S) :- via(R,_,New), introduces(R,S).
:~ eq(X,Y), X < Y, sort(X,S), sort(Y,T), S != T. [1,X,Y]

#show infer/2.
#show factored/1.

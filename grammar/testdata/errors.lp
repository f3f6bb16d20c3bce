% Chunks between lines of dashes are read one by one. A comment of the form
% "%! column: message" gives the start of the error that is expected on its line.
a :- b  %! 7: missing period at the end of the statement
c :- d.
p(1)  %! 5: missing period
q(2).
a :- b  %! 7: missing comma or period
     c.
a :- b c.  %! 8: expected a comma or a period before 'c'
a :- b,.  %! 8: expected a literal after ',', but found '.'
a :- b :- c.  %! 8: a statement has only one ':-'
p(1,).  %! 5: expected a term after ',', but found ')'
p((1,,2)).  %! 6: expected a term before this comma
p(1 2).  %! 5: expected a separator or ')' before '2'
p(1+).  %! 5: expected a term after '+'
p(f(1) :- q.  %! 2: this '(' has no closing ')' before ':-'
{a;b.  %! 1: this '{' has no closing '}' before '.'
p(|X).  %! 3: this '|' has no closing '|' before ')'
p(1)).  %! 5: this ')' closes nothing
, a.  %! 1: a statement cannot start with ','
:- #count X.  %! 11: expected '{' after '#count'
:- not not not a.  %! 12: expected a literal after 'not'
a :- b  %! 7: missing period
---
a :-  %! 5: expected a literal after ':-', but found the end of the input
---
Edge(1,2).  %! 1: 'Edge' is a variable; the name of a predicate
a :- B.  %! 6: 'B' is a variable
#const N = 1.  %! 8: 'N' is a variable
a :- !b.  %! 6: write 'not' for negation, not '!'
a :- \+ b.  %! 6: write 'not' for negation, not '\+'
a :- X \= Y.  %! 8: write '!=' for inequality
a :- X =< Y.  %! 8: write '<=', not '=<'
a :- X is 1.  %! 8: write '=' to assign
a :- b && c.  %! 8: write a comma for 'and'
a v b.  %! 3: write ';' or '|' for a disjunction
p([1,2]).  %! 3: there are no lists
// note.  %! 1: a comment starts with '%'
# note.  %! 1: expected a directive right after '#'
p(1.5).  %! 3: numbers are integers
a :- X < 1.5.  %! 12: numbers are integers
p(007).  %! 3: a number cannot start with 0
p(2X).  %! 3: a name cannot start with a digit
p(9223372036854775808).  %! 3: the number '9223372036854775808' does not fit in 64 bits
p(-9223372036854775809).  %! 4: the number
---
1.  %! 1: expected an atom or a comparison, but '1' is only a term
:- (a).  %! 4: expected an atom
:- --a.  %! 4: expected an atom
#external a+1.  %! 11: expected an atom
{a,b}.  %! 3: separate the elements in braces with ';'
{a};b.  %! 1: an aggregate or a choice must be the whole head
not {a}.  %! 1: an aggregate in a head cannot be negated
:- a : {b}.  %! 8: an aggregate cannot be part of a conditional literal
:- a : b : c.  %! 10: unexpected ':'; separate conditions with commas
:- #count{X : a : b}.  %! 17: an aggregate element in a body has the form
#count{X}.  %! 8: an aggregate element in a head has the form
:~ a.  %! 6: missing square brackets; write ':~ body. [weight@priority, terms]'
:~ a [1].  %! 6: expected a period before the weight
:~ a. [1:2]  %! 9: expected a separator or ']' before ':'
:- a. [1]  %! 7: this statement takes no square brackets
b. [1]  %! 4: a statement cannot start with '['
ok :- fine.
---
#shwo p/1.  %! 1: unknown directive '#shwo'; did you mean '#show'?
#domain p(X).  %! 1: unknown directive '#domain'
#hide.  %! 1: #hide is from gringo 3
#show p/1, q/1.  %! 10: unexpected ','; write '#show name/arity.'
#show p/9999999999.  %! 9: no predicate can have
#defined p.  %! 10: #defined takes a name and a number of arguments
#const a.  %! 9: unexpected '.'; write '#const name = term.'
#const a = f(X).  %! 14: a constant cannot contain the variable 'X'
#const a = 1..2.  %! 12: a constant has one value
#const a = 1. [final]  %! 16: expected 'default' or 'override'
#heuristic a. [1]  %! 16: write '#heuristic atom : body. [weight@priority, modifier]'
#edge a.  %! 7: unexpected 'a'; write '#edge (from, to) : body.'
#edge (a).  %! 9: unexpected ')'; write '#edge (from, to) : body.'
#program p(1).  %! 12: unexpected '1'; write '#program name.'
#include file.  %! 10: unexpected 'file'; write '#include "file".'
#include "file".  %! 1: #include is not available here
#const n = 3  %! 13: missing period
p(n).
---
#script (python)  %! 1: #script is not supported
def f(x): return x.number % 2 + "it's.
#end.
#const n = @f(1).  %! 12: a constant has one value, so it cannot contain the call of '@f'
@f(1).  %! 1: expected an atom or a comparison
p(@1).  %! 4: 
:- &diff { a - b } <= 1.  %! 4: the theory atom '&diff' is not supported
#theory t { }.  %! 1: #theory is not supported
$x $<= 3.  %! 1: CSP constraints
#disjoint { a }.  %! 1: #disjoint is not supported
#include <other>.  %! 1: #include <other> is not supported
---
p("a\tb").  %! 5: a string knows only the escapes
p('1').  %! 3: write strings in double quotes
p('Ann Lee').  %! 3: write strings in double quotes
p(“a”).  %! 3: the curly quote “ does not make a string
p("é", größe).  %! 10: names can have only ASCII letters, not 'ö'
p(–1).  %! 3: '–' is a typographic dash
a :- X ≤ 1.  %! 8: unexpected character '≤' (U+2264)
p("abc).  %! 3: this string has no closing '"' on its line
---
a. %* b. %* c. *% d.  %! 4: this comment has no closing '*%'
e f.

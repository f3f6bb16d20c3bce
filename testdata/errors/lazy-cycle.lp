%@lazy
a :- not b.              % error: cycle through negation
b :- not a.

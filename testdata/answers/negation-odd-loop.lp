% An atom that denies itself has no answer.
a :- not b. b :- not c. c :- not a.

{ a }. :- not a.

p(1.                     % error: )
q :- r,, s.              % error: ','
ok.
:- a ! b.                % error: !

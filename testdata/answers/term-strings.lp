% Strings keep their escapes, and hold what would otherwise be syntax.
s("plain"; "two words"; "quote \" inside"; "back\\slash"; "line\nbreak"; "% no comment"; "a. b :- c"; "").
same :- s("plain"), not s(plain).
% answer: s("") s("% no comment") s("a. b :- c") s("back\\slash") s("line\nbreak") s("plain") s("quote \" inside") s("two words") same

% Roster a ward: a week of shifts from two spreadsheets.
%   aspjit run examples/roster.lp --facts staff=examples/data/staff.csv \
%     --facts away=examples/data/away.csv --csv='works(Day,Shift,Name)'

% The tables give staff(Name,Grade,MostShifts) and away(Name,Day).
day(1..7).
demand(early,2;  late,1;  night,1).

% Each shift gets the people that it needs, from those who are not away.
N { works(D,S,P) : staff(P,_,_), not away(P,D) } N :- day(D), demand(S,N).

% Nobody works twice in a day, or more than their contract says.
:- staff(P,_,_), day(D), #count { S : works(D,S,P) } > 1.
:- staff(P,_,Most), #count { D,S : works(D,S,P) } > Most.

% After a night comes another night or a day off.
:- works(D,night,P), works(D+1,S,P), S != night.

% Each early shift has a senior, and no trainee works alone.
led(D) :- works(D,early,P), staff(P,"senior",_).
:- day(D), not led(D).
:- works(_,S,P), demand(S,1), staff(P,"trainee",_).

% An early shift straight after a late one is allowed, but unpopular.
#minimize { 1,D,P : works(D,late,P), works(D+1,early,P) }.

#show works/3.

% Give each team a room, so that those who meet often sit close: meets(Team,Team,Times) and apart(Room,Room,Steps).
{ sits(T,R) : room(R) } = 1 :- team(T).
:- room(R), 2 { sits(T,R) }.
:~ meets(T,U,Times), sits(T,R), sits(U,S), apart(R,S,Steps). [Times*Steps,T,U]

#show sits/2.

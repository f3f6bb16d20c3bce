% A variable that occurs outside makes one aggregate for each value.
node(1..3). edge(1,2;1,3). { edge(2,3) }.
degree(X,N) :- node(X), N = #count { Y : edge(X,Y) }.
#show degree/2.
% answer: degree(1,2) degree(2,0) degree(3,0)
% answer: degree(1,2) degree(2,1) degree(3,0)

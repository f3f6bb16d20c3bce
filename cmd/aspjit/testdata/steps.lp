% What a reified program shows and minimises in each step.
#show.
#show shown(T,S) : output(T,_,S).
#show cost(W,P,S) : minimize(P,B,S), weighted_literal_tuple(B,_,W,S).

% Places pods on nodes. A drained node takes no pod.
% pod(Pod,Service,Cores,Memory), node(Node,Zone,Cores,Memory)
#defined pod/4.
#defined node/4.
#external drained(N) : node(N,_,_,_).

{ on(P,N) : node(N,_,_,_) } = 1 :- pod(P,_,_,_).

:- on(_,N), drained(N).
:- node(N,_,Cores,_),  #sum { C,P : on(P,N), pod(P,_,C,_) } > Cores.
:- node(N,_,_,Memory), #sum { M,P : on(P,N), pod(P,_,_,M) } > Memory.

% The pods of a service are on different nodes.
:- pod(_,S,_,_), node(N,_,_,_), #count { P : on(P,N), pod(P,S,_,_) } > 1.

#show on/2.

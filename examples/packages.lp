% Configure an installation: which packages, in which versions?
%   aspjit run examples/packages.lp

wanted(shop).
release(shop,3;  web,1..2;  payments,4..5;  mail,1).
release(database,14..16;  tls,2..3;  json,1..2;  libc,6).

% needs(Package,Version, Other,Lowest,Highest)
needs(shop,3, web,1,2).         needs(shop,3, payments,4,5).
needs(shop,3, database,15,16).  needs(shop,3, mail,1,1).
needs(web,1, tls,2,2).          needs(web,2, tls,2,3).
needs(web,1..2, json,1,2).      needs(mail,1, tls,2,2).
needs(payments,4, json,1,2).    needs(payments,5, tls,3,3).
needs(tls,2..3, libc,6,6).      needs(database,14..16, libc,6,6).

% Install one release of each package that is wanted or used.
uses(P,Q) :- install(P,V), needs(P,V,Q,_,_).
required(P) :- wanted(P).
required(Q) :- uses(_,Q).
1 { install(P,V) : release(P,V) } 1 :- required(P).

% It must be a release that its users accept.
:- install(P,V), needs(P,V,Q,Low,_), install(Q,W), W < Low.
:- install(P,V), needs(P,V,Q,_,High), install(Q,W), W > High.

% Pass over as few newer releases as possible.
#minimize { 1,P,W : install(P,V), release(P,W), W > V }.

#show install/2.
#show uses/2.

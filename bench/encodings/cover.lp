% Buy the cheapest bundles that have every item: bundle(Bundle,Price) and has(Bundle,Item).
{ buys(B) : bundle(B,_) }.
:- item(I), not buys(B) : has(B,I).
:~ buys(B), bundle(B,P). [P,B]

#show buys/1.

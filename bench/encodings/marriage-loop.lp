% Stable marriage in plain normal rules: an even loop guesses, and pairwise constraints count.
match(M,W)    :- manScore(M,_,_), womanScore(W,_,_), not nonMatch(M,W).
nonMatch(M,W) :- manScore(M,_,_), womanScore(W,_,_), not match(M,W).

% Nobody has two partners, and every man has one.
:- match(M,W), match(Other,W), M != Other.
:- match(M,W), match(M,Other), W != Other.
married(M) :- match(M,_).
:- manScore(M,_,_), not married(M).

% No man strictly prefers a woman who likes him at least as much as her partner.
:- match(M,Wife), manScore(M,W,Liking), W != Wife, manScore(M,Wife,WifeLiking), Liking > WifeLiking,
   match(Husband,W), womanScore(W,M,Appeal), womanScore(W,Husband,HusbandAppeal), Appeal >= HusbandAppeal.

#show match/2.

% Decide access: who may do what, under a policy of roles.
%   aspjit run examples/access.lp --facts member=examples/data/members.csv

% The table gives member(Account,Role).
% access_test.go tests this policy with asptest.
#defined member/2.
#defined suspended/1.

inherits("clerk","employee";  "manager","employee";  "auditor","employee").
inherits("director","manager").

grants("employee", read, handbook).
grants("clerk",    create, payment).
grants("manager",  approve, payment).
grants("auditor",  read, ledger).
grants("director", read, ledger).

has(A,Role)   :- member(A,Role).
has(A,Junior) :- has(A,Role), inherits(Role,Junior).

may(A,Action,Thing) :- has(A,Role), grants(Role,Action,Thing), not suspended(A).

% Separation of duties: nobody both creates payments and approves them.
:- may(A,create,payment), may(A,approve,payment).

#show may/3.
#show inherits/2.

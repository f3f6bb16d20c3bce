% A higher priority outweighs any lower cost.
1 { a; b; c } 1.
:~ a. [1@2]
:~ b. [100@1]
:~ c. [100@1]
:~ c. [1@-1]
:~ b. [2@-1]
% answer: c
% cost: 0 100 1

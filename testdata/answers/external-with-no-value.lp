% A declaration whose value is none of the four is dropped, and leaves an earlier one in force.
#external x. [free]
#external x. [3]
% answer:
% answer: x

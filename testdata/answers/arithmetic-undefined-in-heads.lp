% An undefined disjunct drops the rule; an undefined choice only itself.
p(1/0) | q.
{ r(1/0); s }.
{ u } 1/0.
% answer:
% answer: s

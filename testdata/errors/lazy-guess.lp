%@lazy
{ a }.                   % error: cannot be lazy: it is a choice of a/0

% Answers stay apart even if they look alike.
{ a; b }.
#show.
% answer:
% answer:
% answer:
% answer:

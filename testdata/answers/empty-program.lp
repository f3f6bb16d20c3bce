% A program without rules has one answer, which is empty.
% answer:

% A sum in a head chooses atoms within its bounds.
item(a,2;b,3;c,-1).
2 #sum { W,I : take(I) : item(I,W) } 4.
#show take/1.
% answer: take(a)
% answer: take(a) take(b) take(c)
% answer: take(b)
% answer: take(b) take(c)

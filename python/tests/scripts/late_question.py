from _common import grounded
from clingo import Function

control = grounded("{ p(1..9) }. { hidden }. even :- #count { X : p(X) } = 2 * (0..4). #show p/1.", "0")
hidden, agree = 0, True
with control.solve(yield_=True) as handle:
    for model in handle:
        if model.number > 700:
            agree &= model.contains(Function("even")) == (len(model.symbols(shown=True)) % 2 == 0)
with control.solve(yield_=True) as handle:
    hidden = sum(model.contains(Function("hidden")) for model in handle)
print(agree, hidden)

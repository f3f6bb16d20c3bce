from _common import grounded, words
from clingo import Function, Number

control = grounded("d(1..3). 1 { p(X) : d(X) } 1. :- p(1). :- p(3). q(X+1) :- p(X). -r. #show p/1. #show t(X) : q(X). #show 7.")


def on_model(model):
    for choice in ("atoms", "terms", "shown"):
        print(choice, words(model.symbols(**{choice: True})))
    print(words(model.symbols(atoms=True, terms=True)), "|", words(model.symbols()), "|", words(model.symbols(atoms=True, complement=True)))
    print([model.contains(Function(name, [Number(3)])) for name in "dpqtz"])
    literal = model.context.symbolic_atoms[Function("q", [Number(3)])].literal
    print(model.is_true(literal), model.is_true(-literal), model.is_consequence(literal))
    shown = model.symbols(shown=True)
    print(len(shown), len(shown[1:]), shown[-1] in shown, Function("z") in shown)
    model.extend([Function("extra")])
    print(words(model.symbols(theory=True)))


control.solve(on_model=on_model)

from _common import grounded, words
from clingo import Function


def show_atoms(control, **keywords):
    with control.solve(yield_=True, **keywords) as handle:
        print(sorted(words(model.symbols(atoms=True)) for model in handle))


show_atoms(grounded("{ a; b }. #show a/0. #show a : b.", "0"))
control = grounded("#external e. { a }. b :- a, e. c ; d :- b. #show.", "0")
for truth in (None, True):
    control.assign_external(Function("e"), truth)
    show_atoms(control)
show_atoms(control, assumptions=[(Function("d"), True)])
control.add("more", [], "{ f } :- c. g :- f.")
control.ground([("more", [])])
control.assign_external(Function("e"), None)
show_atoms(control)

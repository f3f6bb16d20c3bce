from _common import grounded, show_models

control = grounded("{ a; b; c }.", "0")
show_models(control)
for name, program in (
    ("one", ":- a, b."),
    ("Two words", "d :- c. #show d/0. #show a/0."),
    ("three", "#minimize { 1 : not d; 1,a : a; 1,b : b }."),
):
    control.add(name, [], program)
    control.ground([(name, [])])
    if name == "three":
        control.solve(on_last=lambda model: print(model.cost))
    else:
        show_models(control)

from _common import grounded, words

control = grounded("1 { a; b } 1. c :- a. c :- b. { d }. :- d.", "0")
for mode in ("brave", "cautious", "auto"):
    control.configuration.solve.enum_mode = mode
    with control.solve(yield_=True) as handle:
        models = [(model.type, words(model.symbols(shown=True))) for model in handle]
    print(max(models) if mode == "auto" else models[-1])

from _common import grounded, words

control = grounded("2 { p(1..4) }. #minimize { 1,X : p(X) }.", "0", "--opt-mode=optN")
with control.solve(yield_=True) as handle:
    optima = [(model.number, words(model.symbols(shown=True))) for model in handle if model.optimality_proven]
print([number for number, _ in optima], sorted(atoms for _, atoms in optima), control.statistics["summary"]["models"]["optimal"])
control.configuration.solve.opt_mode = "enum,3"
with control.solve(yield_=True) as handle:
    print(sorted(model.cost[0] for model in handle))

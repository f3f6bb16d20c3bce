from _common import grounded, show_result, words

control = grounded("2 { p(1..5) }. #minimize { X@3 : p(X) }. #maximize { 1@1,X : p(X) }.")
costs = []


def on_last(model):
    print(words(model.symbols(shown=True)), model.cost, model.priority, model.optimality_proven)


show_result(control.solve(on_model=lambda model: costs.append(model.cost), on_last=on_last))
print(costs[-1], costs == sorted(costs, reverse=True), control.statistics["summary"]["costs"], control.statistics["summary"]["lower"])
with control.solve(async_=True) as handle:
    handle.wait()
    print(handle.last().cost)

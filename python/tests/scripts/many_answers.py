from _common import grounded, show_result

control = grounded("{ p(1..10) }.", "0")
seen = set()
show_result(control.solve(on_model=lambda model: seen.add(frozenset(model.symbols(shown=True)))))
print(len(seen))
numbers = []
show_result(control.solve(on_model=lambda model: numbers.append(model.number) or model.number < 1000))
print(numbers == list(range(1, 1001)), control.statistics["summary"]["models"]["enumerated"])

from _common import grounded

control = grounded("{ a; b; c; d }. :- a, not c.")
literal = {str(atom.symbol): atom.literal for atom in control.symbolic_atoms}
name = {sign * number: "-" * (sign < 0) + atom for atom, number in literal.items() for sign in (1, -1)}
assumptions = [literal["a"], -literal["c"], literal["d"]]
print(control.solve(assumptions, on_core=lambda core: print(sorted(name[number] for number in core))))
with control.solve(assumptions, yield_=True) as handle:
    print(handle.get(), sorted(name[number] for number in handle.core()))
print(control.solve(assumptions[1:], on_core=print))
print(grounded(":- .").solve(on_core=lambda core: print(list(core))))

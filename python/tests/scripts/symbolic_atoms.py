from _common import grounded
from clingo import Function, Number

control = grounded("p(1..2). { q(X) } :- p(X). r(X) :- q(X), X > 1. -s. #external e. #show q/1.")
atoms = control.symbolic_atoms
print(len(atoms), sorted(atoms.signatures))
print(sorted((str(atom.symbol), atom.is_fact, atom.is_external) for atom in atoms))
print([str(atom.symbol) for atom in atoms.by_signature("s", 0, False)], list(atoms.by_signature("none", 1)))
print(Function("r", [Number(2)]) in atoms, atoms[Function("r", [Number(1)])], atoms[Number(1)], atoms[Function("e")].match("e", 0))

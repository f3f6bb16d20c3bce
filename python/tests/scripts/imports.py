import clingo
import clingo.ast
import clingo.backend
import clingo.theory
from clingo.application import Application
from clingo.ast import ProgramBuilder, Transformer, parse_string
from clingo.control import Control
from clingo.propagator import Propagator
from clingo.solving import Model
from clingo.symbol import Number


class Renamer(Transformer):
    pass


class Checker(Propagator):
    pass


print(Control is clingo.Control, Model is clingo.Model, Number is clingo.Number, Application is clingo.Application)
print(all([ProgramBuilder, parse_string, clingo.ast.ASTType.Rule, clingo.Observer, clingo.TheoryAtom, clingo.theory.Theory]), __name__)

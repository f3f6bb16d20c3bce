from clorm import ConstantStr, FactBase, Predicate, make_function_asp_callable, parse_fact_string, ph1_
from clorm.clingo import Control


class Driver(Predicate):
    name: ConstantStr


class Item(Predicate):
    name: str
    weight: int


class Assignment(Predicate):
    item: str
    driver: ConstantStr


class Context:
    @staticmethod
    @make_function_asp_callable
    def heavy(weight: int) -> int:
        return int(weight > 5)


control = Control(unifier=[Driver, Item, Assignment])
control.add_facts(FactBase([Driver("ann"), Driver("bo"), Item("a piano", 9), Item('a "book"', 1)]))
control.add("base", [], "1 { assignment(I,D) : driver(D) } 1 :- item(I,_). #show assignment/2.")
control.add("base", [], ":- assignment(I,bo), item(I,W), @heavy(W) = 1. #minimize { 1,I : assignment(I,ann) }.")
control.ground([("base", [])], context=Context())
found = []
print(control.solve(on_model=lambda model: found.append(model.facts(atoms=True))))
query = found[-1].query(Assignment, Item).join(Assignment.item == Item.name).where(Assignment.driver == ph1_).select(Item.name, Item.weight)
for driver in found[-1].query(Driver).order_by(Driver.name).all():
    print(driver.name, list(query.bind(driver.name).all()))
with control.solve(yield_=True, assumptions=[(Assignment('a "book"', "ann"), True)]) as handle:
    for model in handle:
        print(sorted(model.facts(shown=True)), model.contains(Driver("bo")), model.cost)
print(sorted(parse_fact_string('item("x",1..2). other.', [Item])))

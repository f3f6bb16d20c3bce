from _common import show_failure
from clingo import Function, Infimum, Number, String, Supremum, SymbolType, Tuple_

inner = Function("g", [String('),("'), Tuple_([Number(-1)]), Tuple_([])], False)
symbols = [Number(-7), String("a"), Function("c"), Function("f", [inner, Number(2)]), inner, Tuple_([Number(1)]), Infimum, Supremum]
for symbol in symbols:
    print(symbol, repr(symbol), symbol.type, symbol.match("g", 3, False), symbol.match("c", 0), symbol.match("", 1))
    if symbol.type == SymbolType.Function:
        print(repr(symbol.name), symbol.arguments, symbol.positive, symbol.negative)
print(symbols[0].number, symbols[1].string, Number(1) == 1, Number(True), len({Function("c"), Function("c", []), String("c")}))
for wrong in (lambda: Number(1).name, lambda: String("1").number, lambda: Function("a").string, lambda: Number("1"), lambda: Number(1) < 1):
    show_failure(wrong)

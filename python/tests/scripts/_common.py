"""Helpers that print what does not depend on the order of a search."""

import clingo

# 19 pigeons do not fit into 18 holes, and no solver will prove it within a test.
ENDLESS = "1 { in(P,1..18) } 1 :- P = 1..19. :- in(P,H), in(Q,H), P < Q."


def grounded(program, *arguments, context=None):
    control = clingo.Control(list(arguments))
    control.add("base", [], program)
    control.ground([("base", [])], context=context)
    return control


def words(symbols):
    return " ".join(map(str, sorted(symbols)))


def show_models(control, **keywords):
    models = []
    result = control.solve(on_model=lambda model: models.append(words(model.symbols(shown=True))), **keywords)
    print(result, sorted(models))


def show_result(result):
    print(result, result.satisfiable, result.unsatisfiable, result.unknown, result.exhausted, result.interrupted)


def show_failure(work):
    try:
        work()
    except Exception as error:
        print(type(error).__name__)
    else:
        print("no error")

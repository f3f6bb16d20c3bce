from _common import grounded, show_result, words

control = grounded("1 { a; b; c } 1.", "0")
models = []
with control.solve(on_model=lambda model: models.append(words(model.symbols(shown=True))), on_finish=show_result, async_=True) as handle:
    while not handle.wait(0.01):
        pass
    print(handle.get(), sorted(models), handle.model())
with control.solve(yield_=True, async_=True) as handle:
    while True:
        handle.resume()
        handle.wait()
        if handle.model() is None:
            break
        print(handle.model().number)
    show_result(handle.get())
with control.solve(yield_=True, async_=True) as handle:
    print([model.number for model in handle])

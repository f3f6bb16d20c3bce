from _common import grounded, show_result, words

control = grounded("1 { a; b; c } 1.", "0")
with control.solve(yield_=True, on_finish=show_result) as handle:
    print(sorted(words(model.symbols(shown=True)) for model in handle))
    show_result(handle.get())
with control.solve(yield_=True) as handle:
    handle.resume()
    print(handle.wait(), handle.model().number, handle.model().number)
    show_result(handle.get())
    handle.resume()
    print(handle.model().number)
    handle.cancel()
    show_result(handle.get())
with control.solve(yield_=True) as handle:
    for _ in handle:
        break
show_result(control.solve())

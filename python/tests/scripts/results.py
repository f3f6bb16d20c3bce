from _common import grounded, show_result

show_result(grounded("{a;b}.").solve())
show_result(grounded("{a;b}.", "0").solve())
show_result(grounded("{a}. :- a. :- not a.").solve())
show_result(grounded("{a;b}.", "0").solve(on_model=lambda model: False))
show_result(grounded("{a;b}.", "-n", "2").solve(on_model=lambda model: True))

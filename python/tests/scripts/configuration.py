from _common import grounded, show_failure, show_models

control = grounded("{ a; b }.", "--opt-mode=optN", "--seed=3")
solve = control.configuration.solve
print(solve.models, solve.opt_mode, solve.enum_mode, control.configuration.solver.seed, control.configuration.solver[0].seed)
solve.models = 0
print(repr(solve.models), "models" in solve.keys, "solve" in control.configuration.keys, solve.is_array)
control.configuration.solver.opt_strategy = "usc"
control.configuration.configuration = "trendy"
control.configuration.solve.parallel_mode = "2"
show_models(control)
show_failure(lambda: setattr(solve, "models", "many"))
show_failure(lambda: setattr(solve, "colour", "1"))
show_failure(lambda: solve.colour)
show_failure(lambda: grounded("", "--colour"))
show_failure(lambda: grounded("", "file.lp"))
show_failure(lambda: grounded("", "--outf=2"))

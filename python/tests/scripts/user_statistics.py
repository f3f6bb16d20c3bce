from _common import grounded

control = grounded("{ a; b }.", "0", "--stats")


def on_statistics(step, accumulated):
    step["mine"] = {"count": 1, "list": [1, 2]}
    accumulated.update({"calls": lambda calls: (calls or 0) + 1})


for _ in range(2):
    control.solve(on_statistics=on_statistics)
    statistics = control.statistics
    summary = statistics["summary"]
    print(summary["models"], summary["call"], summary["result"], summary["exhausted"], statistics["user_step"], statistics["user_accu"])
print(all(summary["times"][name] >= 0 for name in ("total", "cpu", "solve", "sat", "unsat")))
print(statistics["problem"]["lp"]["atoms"] > 0, statistics["solving"]["solvers"]["conflicts"])

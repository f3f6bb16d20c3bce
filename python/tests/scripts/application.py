import sys

from clingo import Application, Flag, Number, clingo_main


class Counter(Application):
    program_name, version = "counter", "1.0"

    def __init__(self):
        self.size, self.loud = 1, Flag()

    def parse_size(self, text):
        self.size = int(text) if text.isdigit() else 0
        return self.size > 0

    def register_options(self, options):
        options.add("Counter", "size,z", "How far to count", self.parse_size, argument="<n>")
        options.add_flag("Counter", "loud", "Shout", self.loud)

    def print_model(self, model, printer):
        text = " ".join(map(str, sorted(model.symbols(shown=True))))
        print(text.upper() if self.loud else text)

    def main(self, control, files):
        print(list(files))
        control.add("count", ["n"], "p(1..n).")
        control.ground([("count", [Number(self.size)])])
        control.solve()


sys.stdout.reconfigure(line_buffering=True)
print(clingo_main(Counter(), ["--size=3", "--loud", "0"]))

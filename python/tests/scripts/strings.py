from _common import grounded
from clingo import Control, Function, String

texts = [
    "",
    "1",
    "a",
    "a b",
    'say "hi"',
    "back\\slash",
    "\\n",
    "two\nlines",
    "tab\t",
    "cr\r\nlf",
    "é日本😀",
    "\u2028",
    "% no comment",
    "#end.",
]
texts += ["p(1). q", "<&>", "\ufeff", "\x1a", "\x01"]


class Context:
    def echo(self, text):
        return String(text.string)


control = Control()
with control.backend() as backend:
    for text in texts:
        backend.add_rule([backend.add_atom(Function("given", [String(text)]))])
control.add("#external e(X) : given(X). back(@echo(X)) :- given(X), e(X). #show back/1.")
control.ground([("base", [])], Context())
for text in texts:
    control.assign_external(Function("e", [String(text)]), True)
with control.solve([(Function("back", [String(text)]), True) for text in texts], yield_=True) as handle:
    print(sorted(atom.arguments[0].string for atom in handle.model().symbols(shown=True)) == sorted(texts))
grounded('p("é\\n\\"").').solve(on_model=lambda model: print(ascii(model.symbols(shown=True)[0].arguments[0].string)))

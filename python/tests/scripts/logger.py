from clingo import Control


def logger(code, message):
    print(code, message.split(":")[:2], message.split(": ")[1])


for program in ("a :- b.", "p(1/0).", "p(X) :- not q(X). q(1).", "a :- b c."):
    control = Control(logger=logger)
    try:
        control.add("base", [], program)
        control.ground([("base", [])])
    except RuntimeError as error:
        print(error)
for control in (Control(["-Wnone"], logger=logger), Control(logger=lambda code, message: print(code), message_limit=2)):
    control.add("a :- b, c, d, e.")
    control.ground([("base", [])])

from clingo import parse_term

texts = r"""1+2*3 | (1+2)*3 | 7/-2 | -7\2 | 2**3**2 | -2**2 | 2**-1 | 5&3?8^1 | ~5 | 0x1F | 0b101 | f(a, -b, "x\"\n\\") | f() | (a)
| (a,) | () | (,) | (1,2,) | -(1,2) | --a | #inf | #supremum | _a'b | 1+ | X | _ | a+1 | 1/0 | f(1,)
| a. | 1..2 | "open | f(a;b) | 007"""
for text in [*(text.strip() for text in texts.split("|")), "|-3|", ""]:
    try:
        print(text, "is", repr(parse_term(text)))
    except RuntimeError:
        print(text, "is no term")

import random

from clingo import Function, Infimum, Number, String, Supremum

chance = random.Random(1)


def draw(depth):
    kind = chance.randrange(6)
    if kind == 0:
        return chance.choice([Infimum, Supremum, Number(chance.randint(-12, 12))])
    if kind == 1:
        return String(chance.choice(["", "a", "a,", "B", "\n", '"', "é", "a b"]))
    arguments = [draw(depth - 1) for _ in range(chance.randrange(3) if depth else 0)]
    return Function(chance.choice(["", "a", "b", "ab", "_a"]), arguments, chance.random() < 0.7)


symbols = [draw(2) for _ in range(150)]
print(*sorted(set(symbols)), sep="\n")
print(sum(a <= b for a in symbols for b in symbols), sum(a > b for a in symbols for b in symbols))

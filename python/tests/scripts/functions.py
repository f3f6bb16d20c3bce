from _common import grounded, show_failure, show_models
from clingo import Function, Number, String


class Context:
    @staticmethod
    def divisors(n):
        return (Number(d) for d in range(1, n.number + 1) if n.number % d == 0)

    def pair(self, a, b):
        return Function("", [a, String(str(b))])

    def nothing(self):
        return []

    def fail(self, n):
        raise KeyError(n.number)


show_models(grounded("n(6). d(@divisors(N)) :- n(N). p(@pair(a,f(1))). q(@nothing()).", context=Context()))
show_models(grounded("{ n(2;3) }. big :- n(N), D = @divisors(N), D > 2. :- not big.", "0", context=Context()))
show_failure(lambda: grounded("p(@fail(1)).", context=Context()))
show_failure(lambda: grounded("p(@missing(1)).", context=Context()))
show_models(grounded("a. p(@missing(1))."))

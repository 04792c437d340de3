"""Writes the reference table of the special functions: python3 special.py > special.csv (needs mpmath).

The rows and the optional argument are those of functions.py.
"""
import random
from functools import cache

from mpmath import mp, mpf

from functions import COUNT, Type, signed, write

mp.prec = 400


def orders():
    """Whole, half-whole, tiny, nearly whole and general orders, of both signs."""
    kinds = [0, 1, random.randint(2, 40), random.randint(0, 20) + 0.5, mpf(2) ** -random.randint(10, 300),
             random.randint(1, 9) + mpf(2) ** -random.randint(10, 40), mpf(random.random()) / 3,
             mpf(random.uniform(1, 20)) / 3, mpf(random.uniform(60, 600)) / 3]
    return signed([mpf(kind) for kind in random.choices(kinds, k=COUNT)])


def besselj(n, x):
    return mp.besselj(n, x, maxprec=40000, maxterms=10**5)


def besseli(n, x):
    """At a negative order the terms fall and then rise again. Extra bits keep mpmath from stopping in between."""
    with mp.extraprec(int(abs(n))):
        return mp.besseli(abs(n) if mp.isint(n) else n, x, maxprec=40000, maxterms=10**5)


def besselk(n, x):
    """Near 0 mpmath's own can take minutes. This is the definition, at an order moved off the integers."""
    if x > 4000:
        return mp.besselk(n, x)
    with mp.extraprec(800 + 3 * int(x)):
        n += mpf(2) ** -400
        i = [(x / 2) ** m * mp.rgamma(m + 1) * mp.hyp0f1(m + 1, x * x / 4, force_series=True) for m in (-n, n)]
        return mp.pi / 2 * (i[0] - i[1]) / mp.sinpi(n)


@cache
def by_recurrence(low, n, x):
    """From the function at the two orders nearest 0, with bits to spare for J's decay. mpmath's own is too slow."""
    with mp.workprec(2400 if low is besselj and abs(n) > x else 400):
        step, order = mp.sign(n), n - int(n)
        value, last, factor = low(order, x), low(order - step, x), 2 / x
        for _ in range(abs(int(n))):
            value, last = order * factor * value + (-last if low is besselj else last), value
            order += step
        return value


def high_j(n, x):
    return by_recurrence(besselj, n, x)


def high_k(n, x):
    return by_recurrence(mp.besselk if x > 300 else besselk, n, x)


def high_orders():
    """On each side of every switch of method, and through the band where J turns from oscillation to decay."""
    for n in map(mpf, (511, 512.25, 769, 1279.5, 1281.125, 20000.75)):
        turning = [n + int(k * mp.cbrt(n)) + 0.5 for k in (-50, -34, -24, -9, 0, 2, 24, 30, 38, 55)]
        far = [3 * n, n * n / 8 - 1, n * n / 8 + 1]
        for order in (n,) if mp.isint(n) else (n, -n):
            yield "BesselJ", high_j, [(order, x) for x in turning + far]
        sizes = [mpf(2) ** -30, mpf(int(0.66 * n)), mpf(int(0.67 * n)), 5 * n]
        if n < 2000:
            yield "BesselI", besseli, [(order, x) for order in (n, -n) for x in sizes]
        yield "BesselK", high_k, [(n, x) for x in sizes + far]
    yield "BesselI", besseli, [(mpf(n), mpf(x)) for n, x in ((70, 500), (70.5, 520), (-200.25, 700), (300, 9000))]
    yield "BesselJ", high_j, [(mpf(n), mpf(x)) for n in (70, 150.5, -330.25, 500) for x in (511, 513, 769, 1281, 9000)]
    yield "BesselI", lambda n, x: mp.besseli(n, x, maxterms=10**5), [(mpf(100000.5), mpf(66275))]
    yield "BesselJ", high_j, [(mpf(10**6), mpf(x)) for x in (10**6, 10**11)]
    yield "BesselK", high_k, [(mpf(10**6), mpf(662743))]


def cases(t):
    tiny, huge = t.sized(max(t.least, -100000), -40), t.sized(40, min(t.greatest, 3000))
    switch = [mpf(x) for x in (3.16, 3.17, 9.99, 10.01)]
    line = t.between(-6, 6) + t.between(2, 26) + t.small() + signed(t.sized(4, 14)) + huge + switch
    yield "Erfc", lambda x: mp.erfc(x) if x < 2**20 else 0, line
    yield "Erfcx", lambda x: mp.hyperu(0.5, 0.5, x * x) / mp.sqrt(mp.pi) if x > 99 else mp.exp(x * x) * mp.erfc(x), line
    yield "E1", mp.e1, t.between(0, 12) + t.between(8, 60) + t.sized(5, 29) + t.sized(-20, 0) + tiny + switch

    near = [x + d for x in (1, 2, -1, -7) for d in signed(t.sized(8 - t.bits, -1))]
    line = t.between(0, 3) + t.between(-30, 0) + t.between(3, 170) + signed(tiny + t.sized(5, 25)) + near
    yield "Gamma", mp.gamma, line
    yield "LogGamma", lambda x: mp.loggamma(x).real, line + huge + [mpf(-2.457), mpf(0.5), mpf(1.5), mpf(2.5)]

    yield "Sinc", mp.sinc, t.between(-40, 40) + t.small() + [mp.pi]
    yield "ExpM1", mp.expm1, t.between(-3, 3) + t.between(-700, 700) + t.small()
    yield "LogP1", mp.log1p, t.between(-1, 3) + t.any() + t.small()

    for name, function in ("J", besselj), ("I", besseli), ("K", besselk):
        groups = (t.between(0, 2), t.between(2, 12), t.between(9, 55), t.between(45, 140), t.between(100, 700),
                  t.sized(-40, -1), t.sized(12, 28), t.sized(-900, -40), huge if name == "J" else t.between(9, 11))
        rows = [row for group in groups for row in zip(orders(), group)]
        rows += [(mpf(1000), mpf(1001)), (mpf(-1000.25), mpf(700)), (mpf(2000.5), mpf(1900))]
        yield "Bessel" + name, function, rows
    for name, function in ("BesselJ", besselj), ("BesselI", besseli):
        yield name, function, [(mpf(n), -x) for n in (-3, 2, 5) for x in t.between(0, 60)[:1]]
    # As near to a zero as a number of 40 bits gets.
    yield "BesselJ", mp.besselj, [(mpf(n), mp.ldexp(int(mp.ldexp(mp.besseljzero(n, k), 35)), -35))
                                  for n, k in ((0, 1), (1, 9), (2.5, 50))]
    yield from high_orders()


write("special.py", [Type("Double", 53, -1020, 1020), Type("DoubleDouble", 106, -960, 1020),
                     Type("Octuple", 256, -2**31 + 9, 2**31 - 9)], cases)

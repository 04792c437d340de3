"""Writes the reference table of the special functions: python3 special.py > special.csv (needs mpmath).

The rows and the optional argument are those of functions.py.
"""
import random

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


write("special.py", [Type("Double", 53, -1020, 1020), Type("DoubleDouble", 106, -960, 1020),
                     Type("Octuple", 256, -2**31 + 9, 2**31 - 9)], cases)

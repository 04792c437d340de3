"""Writes the reference table of the elementary functions: python3 functions.py > functions.csv (needs mpmath).

Each row is type, function, value, arguments. Numbers are exact, as a hexadecimal integer, 'p' and a power of two;
values are rounded to 32 bits more than the type has. An optional argument sets the number of random rows of each kind.
"""
import random
import sys

import mpmath
from mpmath import mp, mpf, ldexp, pi

mp.prec = 1200
COUNT = int(sys.argv[1]) if len(sys.argv) > 1 else 4


def rounded(x, bits):
    with mp.workprec(bits):
        return +x


def text(x):
    sign, mantissa, exponent, _ = mpf(x)._mpf_
    return f"{'-' * sign}{int(mantissa):x}p{exponent}"


class Type:
    """A number type: its bits, the exponents at which it has them all, and generators of its numbers."""

    def __init__(self, name, bits, least, greatest):
        self.name, self.bits, self.least, self.greatest = name, bits, least, greatest

    def nearest(self, x):
        if self.name != "DoubleDouble":
            return rounded(mpf(x), self.bits)
        high = rounded(mpf(x), 53)
        return high + rounded(x - high, 53)

    def between(self, start, end):
        return [start + (end - start) * ldexp(random.getrandbits(300), -300) for _ in range(COUNT)]

    def sized(self, least, greatest):
        return [ldexp(x, random.randint(least, greatest)) for x in self.between(1, 2)]

    def small(self):
        return signed(self.sized(-40, -1) + self.sized(-400, -40)[:COUNT // 2])

    def any(self):
        return self.sized(-8, 8) + self.sized(self.least, self.greatest)

    def just_above(self, x):
        """A DoubleDouble can be far nearer to x than its nominal precision."""
        return [x + d for d in self.sized(-100, -1) + self.sized(-250, -100)]

    def just_below(self, x):
        return [2 * x - y for y in self.just_above(x)]


def signed(values):
    return [random.choice([-1, 1]) * x for x in values]


def cases(t):
    """Yields (name, reference function, arguments)."""
    span = t.greatest * 0.69
    for suffix, base in ("", mp.e), ("2", mpf(2)), ("10", mpf(10)):
        scale = mp.log(base)
        powers = t.between(-3, 3) + t.between(-span / scale, span / scale) + t.small()
        yield f"Exp{suffix}", lambda x: mp.exp(x * scale), powers
        yield f"Exp{suffix}M1", lambda x: mp.expm1(x * scale), powers
        yield f"Log{suffix}", lambda x: mp.log(x) / scale, t.any() + t.just_above(1) + t.just_below(1)
        yield f"Log{suffix}P1", lambda x: mp.log1p(x) / scale, t.any() + t.small() + t.just_above(-1)

    multiples = [pi / 2 * k for k in (1, 2, 3, 4, 22, 10**6 + 1, 2**29, 2**30 + 1, 10**15, 10**30)]
    hardest_double = ldexp(6381956970095103, 797)
    angles = (t.between(-7, 7) + t.small() + signed(t.sized(3, 40) + t.sized(40, min(t.greatest, 20000))) + multiples
              + [mpf(10)**22, hardest_double, ldexp(1, 900) + 1] + t.just_above(pi) + t.just_below(pi / 2))
    turns = t.between(-3, 3) + t.small() + t.sized(3, 90) + t.just_above(1) + t.just_below(-2.5)
    sines = t.between(-1, 1) + t.small() + t.just_below(1) + t.just_above(-1)
    for name in "Sin", "Cos", "Tan":
        yield name, getattr(mp, name.lower()), angles
    yield "SinPi", mp.sinpi, turns
    yield "CosPi", mp.cospi, turns
    yield "TanPi", lambda x: mp.sinpi(x) / mp.cospi(x), turns
    for suffix, unit in ("", 1), ("Pi", pi):
        yield f"Asin{suffix}", lambda x: mp.asin(x) / unit, sines
        yield f"Acos{suffix}", lambda x: mp.acos(x) / unit, sines
        yield f"Atan{suffix}", lambda x: mp.atan(x) / unit, signed(t.any()) + t.small()
        yield f"Atan2{suffix}", lambda y, x: mp.atan2(y, x) / unit, zip(signed(t.any()), signed(t.any()))
    yield "DegreesToRadians", mp.radians, t.any()
    yield "RadiansToDegrees", mp.degrees, t.any()

    for name in "Sinh", "Cosh", "Tanh":
        yield name, getattr(mp, name.lower()), t.between(-3, 3) + t.between(-90, 90) + t.between(0, span) + t.small()
    yield "Asinh", mp.asinh, signed(t.any()) + t.small()
    yield "Acosh", mp.acosh, [1 + x for x in t.any()] + t.just_above(1)
    yield "Atanh", mp.atanh, sines
    nearly_one = [mpf(x) for x in (6, 8.5, 8.73, 13, 13.42, 14)]
    yield "Erf", mp.erf, t.between(-3, 3) + t.between(3, 15) + t.small() + nearly_one

    yield "Cbrt", lambda x: mp.sign(x) * mp.cbrt(abs(x)), signed(t.any())
    yield "RootN", lambda x, n: x ** (1 / n), zip(t.any(), signed([mpf(random.randint(2, 99)) for _ in t.any()]))
    yield "Hypot", mp.hypot, [(x, x * y) for x, y in zip(signed(t.any()), t.between(-2, 2) * 2)]
    yield "Log", mp.log, zip(t.any(), t.any())
    bases = t.any() + t.just_above(1) + t.just_below(1)
    yield "Pow", mp.power, [(x, y / mp.log(x)) for x, y in zip(bases, t.between(-span, span) * 6)]
    yield "Pow", mp.power, zip(t.between(0, 9), t.between(-9, 9))
    yield "Pow", mp.power, zip(signed(t.between(0.7, 1.5) * 2), signed([mpf(random.randint(2, 2000)) for _ in t.any()]))


def write(script, types, cases):
    random.seed(1)
    print(f"# Written by {script} with mpmath {mpmath.__version__}")
    for t in types:
        for name, function, rows in cases(t):
            for row in rows:
                arguments = [t.nearest(x) for x in (row if isinstance(row, tuple) else [row])]
                value = function(*arguments)
                if value != 0 and t.least < mp.mag(value) < t.greatest:
                    print(t.name, name, text(rounded(value, t.bits + 32)), *map(text, arguments), sep=",")


if __name__ == "__main__":
    write("functions.py", [Type("DoubleDouble", 106, -960, 1020), Type("Octuple", 256, -2**31 + 9, 2**31 - 9)], cases)

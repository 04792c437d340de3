namespace FastFred.Precision.Transcendental;

// The circular functions and their inverses, with angles in radians or in half turns (SinPi, AsinPi and the like).
internal static partial class Elementary<T, TLimbs>
{
    public static T Sin(T x, AngleUnit unit) =>
        TryReduce(x, unit, out Wide<TLimbs> angle, out int quadrant) ? Sin(x, angle, quadrant) : T.NaN;

    public static T Cos(T x, AngleUnit unit) =>
        TryReduce(x, unit, out Wide<TLimbs> angle, out int quadrant) ? Cos(angle, quadrant) : T.NaN;

    public static (T Sin, T Cos) SinCos(T x, AngleUnit unit) =>
        TryReduce(x, unit, out Wide<TLimbs> angle, out int quadrant)
            ? (Sin(x, angle, quadrant), Cos(angle, quadrant))
            : (T.NaN, T.NaN);

    public static T Tan(T x, AngleUnit unit)
    {
        if (!TryReduce(x, unit, out Wide<TLimbs> angle, out int quadrant))
            return T.NaN;
        return angle.IsZero
            ? Sin(x, angle, quadrant) / Cos(angle, quadrant)
            : T.Narrow(WideMath<TLimbs>.Sin(angle, quadrant) / WideMath<TLimbs>.Sin(angle, quadrant + 1));
    }

    public static T Asin(T x, AngleUnit unit) =>
        T.Abs(x) <= T.One ? Signed(Angle(T.Abs(x).Widen(), OtherLeg(x), unit), x) : T.NaN;

    public static T Acos(T x, AngleUnit unit) =>
        T.Abs(x) <= T.One ? T.Narrow(Angle(OtherLeg(x), x.Widen(), unit)) : T.NaN;

    public static T Atan2(T y, T x, AngleUnit unit)
    {
        if (T.IsNaN(x) || T.IsNaN(y))
            return T.NaN;

        // On the axis only the sign of x matters, and that of a zero counts.
        return Signed(Angle(Widen(T.Abs(y)), Widen(T.IsZero(y) ? T.CopySign(T.One, x) : x), unit), y);
    }

    public static T DegreesToRadians(T degrees) => Odd(degrees, static size => size * WideMath<TLimbs>.Pi / 180);

    public static T RadiansToDegrees(T radians) => Odd(radians, static size => size * WideMath<TLimbs>.InversePi * 180);

    /// <summary>An exact zero of the sine has the sign of the argument.</summary>
    private static T Sin(T x, Wide<TLimbs> angle, int quadrant)
    {
        Wide<TLimbs> sine = WideMath<TLimbs>.Sin(angle, quadrant);
        return sine.IsZero ? T.CopySign(T.Zero, x) : T.Narrow(sine);
    }

    private static T Cos(Wide<TLimbs> angle, int quadrant) => T.Narrow(WideMath<TLimbs>.Sin(angle, quadrant + 1));

    private static bool TryReduce(T x, AngleUnit unit, out Wide<TLimbs> angle, out int quadrant)
    {
        (angle, quadrant) = (default, 0);
        if (!T.IsFinite(x) || (unit == AngleUnit.Radian && T.ILogB(x) >= AngleReduction<TLimbs>.ExponentLimit))
            return false;
        (angle, quadrant) = unit == AngleUnit.Radian ? AngleReduction<TLimbs>.Reduce(x) : ReduceHalfTurns(x);
        return true;
    }

    /// <summary>Both subtractions are exact.</summary>
    private static (Wide<TLimbs> Angle, int Quadrant) ReduceHalfTurns(T x)
    {
        T withinTurn = x - T.ScaleB(T.Round(T.ScaleB(x, -1)), 1);
        double quadrant = Math.Round(2 * withinTurn.ToDouble());
        return ((withinTurn - T.FromDouble(quadrant / 2)).Widen() * WideMath<TLimbs>.Pi, (int)quadrant);
    }

    /// <summary>√(1 − x²).</summary>
    private static Wide<TLimbs> OtherLeg(T x) => Wide<TLimbs>.Sqrt(-MinusOne(T.Abs(x)) * (T.Abs(x).Widen() + 1));

    private static Wide<TLimbs> Angle(Wide<TLimbs> y, Wide<TLimbs> x, AngleUnit unit)
    {
        Wide<TLimbs> radians = WideMath<TLimbs>.Angle(y, x);
        return unit == AngleUnit.Radian ? radians : radians * WideMath<TLimbs>.InversePi;
    }
}

internal enum AngleUnit
{
    Radian,
    HalfTurn,
}

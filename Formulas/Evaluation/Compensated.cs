using System.Runtime.CompilerServices;
using FastFred.Kernels.Numbers;
using FastFred.Operators;
using FastFred.Precision;
using static System.Runtime.CompilerServices.MethodImplOptions;
using Doubles = System.Numerics.Vector<double>;

namespace FastFred.Formulas.Evaluation;

/// <summary>In each lane, the number (High + Low ± Error) · 2^Twos.</summary>
/// <remarks>
/// Low keeps what rounding would lose, since an exponential magnifies the error of its argument some hundred times in
/// a tail. Twos lets exponentials leave the range of double. A lane that has no answer holds NaN.
/// </remarks>
internal readonly record struct Compensated(Doubles High, Doubles Low, Doubles Error, Doubles Twos = default)
{
    // An operation errs by 2⁻¹⁰² of its operands, or by a few of the least numbers where Low underflows.
    private const double Roundoff = 2e-31, Least = 2 * double.Epsilon;

    // Below 2⁴⁵, an argument keeps 60 bits after the point.
    private const double LargestArgument = 35184372088832, WidestTwos = 1022;

    private const double Ln2High = 0.6931471805599453, Ln2Low = 2.3190468138462996e-17;
    private const double SixthLow = 9.25185853854297e-18;

    public static Compensated One => new(Doubles.One, default, default);

    /// <summary>The same numbers with no power of two apart.</summary>
    public Compensated Plain
    {
        [MethodImpl(AggressiveInlining)]
        get => Twos == Doubles.Zero ? this : WithTwos(Doubles.Zero);
    }

    [MethodImpl(AggressiveInlining)]
    public static Compensated operator -(Compensated a) => new(-a.High, -a.Low, a.Error, a.Twos);

    [MethodImpl(AggressiveInlining)]
    public static Compensated operator +(Compensated a, Compensated b)
    {
        if (a.Twos != b.Twos)
            (a, b) = (a.WithTwos(Vector.MaxNative(a.Twos, b.Twos)), b.WithTwos(Vector.MaxNative(a.Twos, b.Twos)));
        Doubles sum = Add(a.High, b.High, out Doubles lost);
        Doubles high = Add(sum, lost + a.Low + b.Low, out Doubles low);
        return new(high, low, a.Error + b.Error + Roundoff * (Vector.Abs(a.High) + Vector.Abs(b.High)), a.Twos);
    }

    [MethodImpl(AggressiveInlining)]
    public static Compensated operator *(Compensated a, Compensated b)
    {
        Doubles product = a.High * b.High;
        return Rounded(
            product,
            Vector.FusedMultiplyAdd(a.High, b.High, -product) + (a.High * b.Low + a.Low * b.High),
            a.Error * (Vector.Abs(b.High) + b.Error) + b.Error * Vector.Abs(a.High),
            a.Twos + b.Twos);
    }

    [MethodImpl(AggressiveInlining)]
    public static Compensated operator /(Compensated a, Compensated b)
    {
        Doubles quotient = a.High / b.High;
        Doubles remainder = Vector.FusedMultiplyAdd(-quotient, b.High, a.High) + (a.Low - quotient * b.Low);
        Doubles error = a.Error + new Doubles(Least) + b.Error * Vector.Abs(quotient);
        return Rounded(quotient, remainder / b.High, error / LeastSize(b), a.Twos - b.Twos);
    }

    /// <summary>A constant, from its value in double-double.</summary>
    public static Compensated Of(Sample<DoubleDouble> constant) =>
        new(new(constant.Value.Real.High), new(constant.Value.Real.Low), new(constant.Error.High));

    /// <summary>The exact sum, whose terms may be off by the doubt.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Compensated Sum(Doubles a, Doubles b, Doubles doubt) => new(Add(a, b, out Doubles lost), lost, doubt);

    [MethodImpl(AggressiveInlining)]
    public static Compensated Abs(Compensated a) =>
        new(Vector.Abs(a.High), a.Low ^ (a.High & new Doubles(-0.0)), a.Error, a.Twos);

    [MethodImpl(AggressiveOptimization)]
    public static Compensated Sqrt(Compensated a)
    {
        a = a.Plain;
        Doubles root = Vector.SquareRoot(a.High), remainder = Vector.FusedMultiplyAdd(-root, root, a.High) + a.Low;
        Doubles error = (a.Error + new Doubles(Least)) / (root + Vector.SquareRoot(LeastSize(a)));
        return Rounded(root, remainder / (root + root), error, default);
    }

    /// <summary>2ᵏ times Taylor's series in r = a − k ln 2, whose four leading terms are compensated.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static Compensated Exp(Compensated a)
    {
        Doubles most = (a with { High = a.High + a.Error }).Plain.High;
        a = a.Plain;
        Doubles k = Vector.Round(a.High * (1 / Ln2High));
        Doubles r = Add(Vector.FusedMultiplyAdd(k, new(-Ln2High), a.High), a.Low - k * Ln2Low, out Doubles rest);
        (Doubles high, Doubles low) = (RowFunctions.ExpRemainder(r), default);
        HornerStep(1.0 / 6, r, ref high, ref low);
        low += new Doubles(SixthLow);
        HornerStep(0.5, r, ref high, ref low);
        HornerStep(1, r, ref high, ref low);
        HornerStep(1, r, ref high, ref low);

        // For an error e below 1, exp(e) − 1 is less than e + e².
        Doubles passed = a.Error + a.Error * a.Error + Roundoff * Vector.Abs(a.High);
        Compensated power = Rounded(high, low + high * rest, high * (passed + 4e-17 * (r * r) * (r * r)), k);
        Vector<long> isKnown = Vector.LessThan(Vector.Abs(a.High), new(LargestArgument))
            & Vector.LessThan(a.Error, Doubles.One);
        Vector<long> vanishes = Vector.LessThan(most, new(-LargestArgument / 2));
        return new(
            Vector.ConditionalSelect(isKnown, power.High, new Doubles(double.NaN) & ~vanishes.As<long, double>()),
            Vector.ConditionalSelect(isKnown, power.Low, Doubles.Zero),
            Vector.ConditionalSelect(isKnown, power.Error, Doubles.One),
            Vector.ConditionalSelect(isKnown, k, new Doubles(-LargestArgument / 2)));
    }

    /// <summary>One step of Newton's method from the logarithm in double.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static Compensated Log(Compensated a)
    {
        Vector<long> isNormal = Vector.GreaterThan(a.High, new(1e-307)) & Vector.LessThan(a.High, new(1e307));
        var guess = new Compensated(
            Vector.ConditionalSelect(isNormal, RowFunctions.Log(a.High), new Doubles(double.NaN)), default, default);
        Compensated ratio = (a with { Twos = default } * Exp(-guess)).Plain, step = ratio + -One;
        Compensated log = guess + step with { Error = step.Error / LeastSize(ratio) + step.High * step.High };
        return a.Twos == Doubles.Zero
            ? log
            : log + new Compensated(a.Twos, default, default) * new Compensated(new(Ln2High), new(Ln2Low), default);
    }

    /// <summary>One lane of plain numbers, rounded to double.</summary>
    [MethodImpl(AggressiveInlining)]
    public Sample<double> Lane(int lane) => new(High[lane], Error[lane] + Math.Abs(Low[lane]));

    [MethodImpl(AggressiveInlining)]
    private static Doubles Add(Doubles a, Doubles b, out Doubles lost)
    {
        Doubles sum = a + b, part = sum - a;
        lost = a - (sum - part) + (b - part);
        return sum;
    }

    [MethodImpl(AggressiveInlining)]
    private static Compensated Rounded(Doubles value, Doubles correction, Doubles inherited, Doubles twos)
    {
        Doubles high = value + correction, own = Roundoff * Vector.Abs(high) + new Doubles(Least);
        return new(high, correction - (high - value), inherited + own, twos);
    }

    [MethodImpl(AggressiveInlining)]
    private static Doubles LeastSize(Compensated a) => Vector.Max(Vector.Abs(a.High) - a.Error, Doubles.Zero);

    // high + low ← coefficient + r (high + low), where the coefficient is the larger term.
    [MethodImpl(AggressiveInlining)]
    private static void HornerStep(double coefficient, Doubles r, ref Doubles high, ref Doubles low)
    {
        Doubles product = r * high, sum = new Doubles(coefficient) + product;
        Doubles lost = Vector.FusedMultiplyAdd(r, low, Vector.FusedMultiplyAdd(r, high, -product));
        (high, low) = (sum, new Doubles(coefficient) - sum + product + lost);
    }

    // Three factors take any number out of range.
    [MethodImpl(AggressiveOptimization)]
    private Compensated WithTwos(Doubles twos)
    {
        (Doubles high, Doubles low, Doubles error, Doubles rest) = (High, Low, Error, Twos - twos);
        for (int factors = 0; factors < 3 && rest != Doubles.Zero; factors++)
        {
            Doubles part = Vector.ClampNative(rest, new(-WidestTwos), new(WidestTwos));
            Doubles factor = RowFunctions.PowerOfTwo(part);
            (high, low, error, rest) = (high * factor, low * factor, error * factor, rest - part);
        }

        return new(high, low, error + new Doubles(Least), twos);
    }
}

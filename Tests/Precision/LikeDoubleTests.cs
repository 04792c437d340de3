using FastFred.Precision;

namespace FastFred.Tests.Precision;

public class DoubleDoubleLikeDoubleTests : LikeDoubleTests<DoubleDouble>;

public class OctupleLikeDoubleTests : LikeDoubleTests<Octuple>;

/// <summary>Every member treats zeros, infinities, NaN and a few plain numbers as that of double does.</summary>
public abstract class LikeDoubleTests<T>
    where T : IFloatingPointIeee754<T>
{
    [Fact]
    public void MembersOfOneArgument()
    {
        foreach (double x in Samples.Specials)
            AssertAlike(Unary(x), Unary(T.CreateChecked(x)), $"{x}");
    }

    [Fact]
    public void MembersOfTwoArguments()
    {
        foreach ((double x, double y) in Samples.Specials.SelectMany(_ => Samples.Specials, ValueTuple.Create))
            AssertAlike(Binary(x, y), Binary(T.CreateChecked(x), T.CreateChecked(y)), $"{x}, {y}");
    }

    [Fact]
    public void MembersOfThreeArguments()
    {
        foreach ((double x, double y) in Samples.Specials.SelectMany(_ => Samples.Specials, ValueTuple.Create))
        {
            foreach (double z in Samples.Specials)
            {
                T a = T.CreateChecked(x), b = T.CreateChecked(y), c = T.CreateChecked(z);
                AssertAlike(Ternary(x, y, z), Ternary(a, b, c), $"{x}, {y}, {z}");
            }
        }
    }

    [Fact]
    public void EqualNumbersHashAlike()
    {
        HashSet<T> set = [T.Zero, T.NegativeZero, T.NaN, -T.NaN, T.Zero / T.Zero, T.One, -T.NegativeOne, T.Pi / T.Pi];
        Assert.Equal(3, set.Count);
    }

    [Fact]
    public void MisuseThrows()
    {
        Assert.Throws<ArithmeticException>(() => T.Sign(T.NaN));
        Assert.Throws<ArgumentException>(() => T.Clamp(T.One, T.Pi, T.E));
        Assert.Throws<ArgumentException>(() => T.One.CompareTo("1"));
        Assert.Throws<ArgumentException>(() => T.Round(T.Pi, (MidpointRounding)9));
        Assert.Throws<ArgumentOutOfRangeException>(() => T.Round(T.Pi, -1));
    }

    private static void AssertAlike(object[] expected, object[] actual, string arguments)
    {
        for (int i = 0; i < expected.Length; i++)
        {
            object value = actual[i] is T number ? double.CreateChecked(number) : actual[i];
            bool alike = (expected[i], value) switch
            {
                (double.NaN, _) => value is double.NaN,
                (0.0, double b) => b == 0 && double.IsNegative(b) == double.IsNegative((double)expected[i]),
                (double a, double b) => a == b || Math.Abs(b / a - 1) < 1e-14,
                _ => expected[i].Equals(value),
            };
            Assert.True(alike, $"Member {i} of ({arguments}) is {value}, not {expected[i]}.");
        }
    }

    private static object[] Unary<TAny>(TAny x)
        where TAny : IFloatingPointIeee754<TAny> =>
    [
        -x, +x, TAny.Abs(x), TAny.Sqrt(x), TAny.Cbrt(x), TAny.ILogB(x), TAny.ScaleB(x, 3),
        TAny.Floor(x), TAny.Ceiling(x), TAny.Truncate(x), TAny.Round(x), TAny.Round(x, 1),
        TAny.Round(x, MidpointRounding.AwayFromZero),
        TAny.Exp(x), TAny.Exp2(x), TAny.Exp10(x), TAny.Log(x), TAny.Log2(x), TAny.Log10(x),
        TAny.Sin(x), TAny.Cos(x), TAny.Tan(x), TAny.SinPi(x), TAny.CosPi(x), TAny.TanPi(x),
        TAny.SinCos(x).Sin, TAny.SinCos(x).Cos, TAny.SinCosPi(x).SinPi, TAny.SinCosPi(x).CosPi,
        TAny.Asin(x), TAny.Acos(x), TAny.Atan(x), TAny.AsinPi(x), TAny.AcosPi(x), TAny.AtanPi(x),
        TAny.Sinh(x), TAny.Cosh(x), TAny.Tanh(x), TAny.Asinh(x), TAny.Acosh(x), TAny.Atanh(x),
        TAny.DegreesToRadians(x), TAny.RadiansToDegrees(x),
        TAny.RootN(x, 0), TAny.RootN(x, 1), TAny.RootN(x, 4), TAny.RootN(x, 5), TAny.RootN(x, -4), TAny.RootN(x, -5),

        // These lose the sign of zero in double, against IEEE 754; adding zero hides the difference.
        TAny.ExpM1(x) + TAny.Zero, TAny.Exp2M1(x) + TAny.Zero, TAny.Exp10M1(x) + TAny.Zero,
        TAny.LogP1(x) + TAny.Zero, TAny.Log2P1(x) + TAny.Zero, TAny.Log10P1(x) + TAny.Zero,

        TAny.IsFinite(x), TAny.IsInfinity(x), TAny.IsPositiveInfinity(x), TAny.IsNegativeInfinity(x), TAny.IsNaN(x),
        TAny.IsZero(x), TAny.IsNegative(x), TAny.IsPositive(x), TAny.IsNormal(x), TAny.IsSubnormal(x),
        TAny.IsInteger(x), TAny.IsEvenInteger(x), TAny.IsOddInteger(x), TAny.IsRealNumber(x), TAny.IsCanonical(x),
        TAny.IsComplexNumber(x), TAny.IsImaginaryNumber(x), x.CompareTo(null), x.ToString(), ++x, --x,
    ];

    private static object[] Binary<TAny>(TAny x, TAny y)
        where TAny : IFloatingPointIeee754<TAny> =>
    [
        x + y, x - y, x * y, x / y, x % y, TAny.Ieee754Remainder(x, y), TAny.CopySign(x, y),
        TAny.Pow(x, y), TAny.Log(x, y), TAny.Hypot(x, y), TAny.Atan2(x, y), TAny.Atan2Pi(x, y),
        TAny.Max(x, y), TAny.Min(x, y), TAny.MaxNumber(x, y), TAny.MinNumber(x, y),
        TAny.MaxMagnitude(x, y), TAny.MinMagnitude(x, y), TAny.MaxMagnitudeNumber(x, y), TAny.MinMagnitudeNumber(x, y),
        x == y, x != y, x < y, x <= y, x > y, x >= y, x.Equals(y), x.Equals((object)y), x.CompareTo(y),
    ];

    private static object[] Ternary<TAny>(TAny x, TAny y, TAny z)
        where TAny : IFloatingPointIeee754<TAny> =>
    [
        TAny.FusedMultiplyAdd(x, y, z), TAny.MultiplyAddEstimate(x, y, z), TAny.Lerp(x, y, z),
        y <= z ? TAny.Clamp(x, y, z) : x,
    ];
}

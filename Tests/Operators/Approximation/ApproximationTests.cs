using FastFred.Operators;
using FastFred.Operators.Numbers;
using FastFred.Precision;
using static FastFred.Tests.FunChecks;

namespace FastFred.Tests;

/// <summary>What the adaptive constructor must get right in every precision.</summary>
[Trait("Category", "Operators")]
public abstract class ApproximationTests<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private static readonly ApproximationOptions<T> Quick = new() { MaxDegree = 700, CheckPoints = 64 };

    [Fact]
    public void SmoothFunctionsAreRightToRoundingAtTheEndsToo()
    {
        AssertResolves(T.Exp, -2, 2, 6);
        AssertResolves(x => T.One / (T.One + N(4) * x * x), -1, 1, 6);
        AssertResolves(T.Log, 0.125, 1, 8);
    }

    [Fact]
    public void PolynomialsKeepTheirDegree()
    {
        Assert.Equal([N(3)], Approximate(_ => N(3), 0, 5).Pieces[0].RealCoefficients);
        Assert.Equal(1, Approximate(x => x, -4, 2.0 / 3).Degree);
        Assert.Equal(3, Approximate(x => x * x * x - x, -3, 3).Degree);
    }

    [Theory]
    [InlineData(1e-20, 1)]
    [InlineData(1e-270, 1)]
    [InlineData(1e300, 1)]
    [InlineData(1, 1e-270)]
    [InlineData(1, 1e290)]
    public void ScaleMakesNoDifference(double height, double width) =>
        AssertResolves(x => N(height) * T.Sin(x / N(width)), -width, 2 * width, 8);

    [Fact]
    public void RoundingOfThePointsIsTakenOutFarFromTheOrigin()
    {
        AssertResolves(T.Sin, 1000, 1010, 10);
        AssertResolves(x => x - T.One, 1, 1 + 1e-13, 4);
    }

    [Fact]
    public void NoiseInsideTheFunctionIsMeasuredAndReported()
    {
        Fun<T> f = Approximate(x => T.Sin(x + N(1e6)), -1, 1);
        AssertMatches(x => T.Sin(x) * T.Cos(N(1e6)) + T.Cos(x) * T.Sin(N(1e6)), f, 1e6, 20);
        Assert.InRange(f.RelativeSamplingError / Rounding<T>.Epsilon, N(1e3), N(1e6));
    }

    [Fact]
    public void ZeroOverZeroIsSurvived()
    {
        AssertResolves(x => T.Sin(N(9) * x) / x, -1, 1, 8);
        AssertResolves(x => T.Sin(x) / x, 0, 1, 8);
        Fun<T> cancelling = Approximate(x => (T.One - T.Cos(x)) / (x * x), 0, 1);
        Assert.InRange(T.Abs(cancelling[T.Zero] - N(0.5)), T.Zero, N(16) * cancelling.SamplingError);
    }

    [Fact]
    public void ZeroUpToRoundingIsZero()
    {
        Assert.Equal(T.Zero, Approximate(x => T.Sin(x - T.Pi) + T.Sin(-T.Pi - x), 0, 3).Norm());
        Assert.Equal(T.Zero, Approximate(x => T.Exp(T.Log(x)) - x, 1, 3).Norm());

        T error = N(1e200) * Rounding<T>.Epsilon;
        Sample<T> Declared(T x) => new(N(1e200) * (T.Sqrt(x) * T.Sqrt(x) - x), N(4) * error);
        Assert.Equal(T.Zero, Fun.Approximate<T>(Declared, N(1), N(3), Quick).Norm());
    }

    // On the first grid T₃₂ is zero and T₆₄ is constant.
    [Theory]
    [InlineData(32)]
    [InlineData(64)]
    public void AnAliasIsSeenThrough(int degree) =>
        AssertResolves(x => T.One + T.Cos(N(degree) * T.Acos(x)), -1, 1, degree * degree);

    [Fact]
    public void WhatOnlyLooksLikeAPlateauIsRefusedWithItsPlace()
    {
        T place = N(3) / N(10), small = N(1e5) * Rounding<T>.Epsilon;
        AssertUnresolved("0.3", x => x > place ? T.One + small : T.One);
        AssertUnresolved("0.3", x => T.One + N(1e3) * small * T.Abs(x - place));
        AssertUnresolved("0.3", x => T.Abs((x - place) * (x - place) * (x - place)));
        AssertUnresolved("x = -1", x => T.Sqrt(x + T.One));
    }

    [Fact]
    public void PolesAndUndefinedStretchesAreRefusedWithTheirPlace()
    {
        AssertUnresolved("pole or a very narrow peak near x = 0.5", x => T.One / (x - N(0.5)));
        AssertUnresolved("NaN) from about x = -0.99", T.Sqrt);
        AssertUnresolved("oscillates", x => T.Sin(N(1e6) * x));
    }

    [Fact]
    public void NarrowFeaturesAtTheEndsAndTheMiddleAreNotMissed()
    {
        AssertUnresolved("x = 1", x => T.One + T.Exp(N(1e10) * (x - T.One)));
        AssertUnresolved("x = 0", x => T.One + T.Exp(N(-1e18) * x * x));
    }

    private static T N(double x) => T.CreateChecked(x);

    private static Fun<T> Approximate(Func<T, T> f, double start, double end) =>
        Fun.Approximate(f, N(start), N(end), Quick);

    private static void AssertResolves(Func<T, T> f, double start, double end, double roundings) =>
        AssertMatches(x => f(x), Approximate(f, start, end), roundings, 50);

    private static void AssertUnresolved(string words, Func<T, T> f) =>
        AssertRefused<NumericalException>(words, () => Approximate(f, -1, 1));
}

[Trait("Category", "Kernels")]
public class DoubleApproximationTests : ApproximationTests<double>;

public class DoubleDoubleApproximationTests : ApproximationTests<DoubleDouble>;

public class OctupleApproximationTests : ApproximationTests<Octuple>;

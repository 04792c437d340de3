using FastFred.Operators;
using FastFred.Precision;
using static FastFred.Tests.FunChecks;

namespace FastFred.Tests;

[Trait("Category", "Operators")]
public class FunTests
{
    private static readonly ComplexNumber<double> I = new(0, 1);

    private static readonly Fun<double> Steps = Joined(Box(2, 3, 5), Box(0, 0.3, 1), Box(0.1 * 3, 1, 2));

    [Fact]
    public void CoefficientsMeanTheirPolynomialsOnTheInterval()
    {
        static double T(double x) => (x - 3) / 2;
        AssertMatches(x => 1 + 2 * T(x) + 3 * (1.5 * T(x) * T(x) - 0.5), Fun.FromLegendre([1.0, 2, 3], 1.0, 5.0), 4);
        AssertMatches(x => 1 + 2 * T(x) + 3 * (2 * T(x) * T(x) - 1), Fun.FromChebyshev([1.0, 2, 3], 1.0, 5.0), 4);
        AssertMatches(x => I * (2 * T(x) * T(x) - 1) + 1, Fun.FromChebyshev<double>([1, 0, I], 1.0, 5.0), 4);
    }

    [Fact]
    public void PiecesAreSortedJoinedAndZeroInGaps()
    {
        Assert.Equal([0, 0.3, 2, 3], BreaksOf(Steps));
        double[] points = [0, 0.2, 0.3, 1, Math.BitIncrement(1.0), 1.5, Math.BitDecrement(2.0), 3, 0.1];
        double[] expected = [1, 1, 2, 2, 2, 0, 5, 5, 1];
        Assert.Equal(expected, points.Select(x => Steps[x]));
        Assert.Equal(expected, Steps.Evaluate(points).Select(z => z.Real));
    }

    [Fact]
    public void APointOutsideIsAcceptedOnlyByRounding()
    {
        Fun<double> f = Fun.FromLegendre([0.0, 1], 0.1, 0.3);
        Assert.Equal(1, f[0.1 * 3]);
        foreach (double x in new[] { 0.3 + 1e-14, 0, double.NaN, double.PositiveInfinity })
            AssertRefused<ArgumentException>("outside", () => f[x]);

        // These ends come from differences of numbers near 1, so they are off by 1e-10 of their own size.
        Fun<double> valid = Box(-1.000001, 1.000001).Convolve(Box(-1, 1), ConvolutionMode.Valid);
        Assert.Equal(2, valid[1e-6], 1e-15);
        Assert.False(valid.Contains(1.000001e-6));
    }

    [Fact]
    public void ATinyIntervalFarAwayIsMappedExactly()
    {
        double start = 1e6, unit = Math.BitIncrement(start) - start;
        Fun<double> f = Fun.FromLegendre([3.5, 3.5], start, start + 7 * unit);
        for (int k = 0; k <= 7; k++)
            Assert.Equal(k, f[start + k * unit], 1e-14);
    }

    [Fact]
    public void ArithmeticIsPointwise()
    {
        Fun<double> f = Fun.Approximate(x => Math.Sin(9 * x), 0.0, 3.0), g = Fun.Approximate(Math.Exp, 0.0, 3.0);
        Fun<double> z = f * I + g;
        AssertMatches(x => Math.Sin(9 * x) * Math.Exp(x), f * g, 30);
        AssertMatches(x => 2 - Math.Sin(9 * x) / 3 - Steps[x], 2 - f / 3 - Steps, 8);
        AssertMatches(x => Steps[x] * Math.Exp(x), Steps * g, 8);
        AssertMatches(x => Math.Pow(Math.Sin(9 * x), 2) + Math.Exp(2 * x), z * z.Conjugate(), 16);
        AssertMatches(x => 1e-10 * Math.Exp(2 * x), g * 1e-300 * (g * 1e290), 16);
        Assert.Equal(3, (Steps * g).Pieces.Count);
        Assert.InRange((g * g * g * g).Degree, 20, 32);
        Assert.Equal((0, 0), ((f - f).Degree, (f - f).Norm()));
    }

    [Fact]
    public void SumsMergeBreakpointsThatDifferByRoundingAlone()
    {
        Fun<double> Cut(double x) => Joined(Box(0, x), Box(x, 0.1 * 7, 2));
        Assert.Equal([0, 0.3, 0.7], BreaksOf(Joined(Box(0, 0.3), Box(0.3, 0.7)) + Cut(0.1 * 3)));
        Assert.Equal(3, (Cut(0.3) + Cut(0.3 + 1e-13)).Pieces.Count);

        // A tall sliver of one function is data, however near its ends are to each other.
        Fun<double> sliver = Joined(Box(0, 0.3), Box(0.3, 0.1 * 3, 1e20), Box(0.1 * 3, 0.7));
        Assert.Equal(sliver.Integral().Real + 1.1, (Cut(0.3) + sliver).Integral().Real, 1e-11);
    }

    [Fact]
    public void CalculusMatchesClosedForms()
    {
        Fun<double> f = Fun.Approximate(x => new ComplexNumber<double>(Math.Cos(x), Math.Sin(x)), 1.0, 4.0);
        AssertMatches(x => I * f.Evaluate(x), f.Derivative(), 400);
        AssertMatches(x => (f.Evaluate(x) - f.Evaluate(1)) / I, f.Antiderivative(), 8);
        AssertMatches(x => f.Evaluate(-x), f.Reflect(), 2);
        AssertMatches(f.Evaluate, f.Restrict(new(1.5, 2.25)), 8);
        Assert.Equal(Math.Sin(4) - Math.Sin(1), f.Integral().Real, 1e-15);
        Assert.Equal(Math.Sqrt(3), f.Norm(), 1e-15);
        Assert.Equal(Math.Sqrt(3), (f * 1e300).Norm() / 1e300, 1e-15);
        Assert.Equal(Math.Sqrt(3), (f * 1e-300).Norm() / 1e-300, 1e-15);
        Assert.Equal(1.7, Steps.Antiderivative()[1.5], 1e-15);
        Assert.Equal(6.7, Steps.Antiderivative()[3], 1e-15);
    }

    [Fact]
    public void RestrictionHasTheDomainAskedForAndNoSlivers()
    {
        Assert.Equal([0.1, 0.1 * 3], BreaksOf(Steps.Restrict(new(0.1, 0.1 * 3))));
        Assert.Equal([-1e-17, 0.3, 1, 1.5], BreaksOf(Steps.Restrict(new(-1e-17, 1.5))));
        Assert.Equal(0, Steps.Restrict(new(1.2, 1.5)).Norm());
        Assert.Equal(5, Steps.Restrict(new(1.2, 2.5))[2]);
    }

    [Fact]
    public void PrecisionChangesRoundTrip()
    {
        Fun<double> f = Steps * Fun.Approximate(Math.Exp, 0.0, 3.0) * (I + 1);
        Assert.Equal(0, (f.ToPrecision<Octuple>().ToPrecision<DoubleDouble>().ToPrecision<double>() - f).Norm());
        AssertRefused<NumericalException>("overflows", () => (f * 1e300).ToPrecision<float>());
        AssertRefused<NumericalException>("underflows", () => (f * 1e-300).ToPrecision<float>());
    }

    [Fact]
    public void BadInputNamesItsCause()
    {
        AssertRefused<ArgumentException>("reversed", () => Box(1, 0));
        AssertRefused<ArgumentException>("empty", () => Box(1, 1));
        AssertRefused<ArgumentException>("empty", () => new Piece<double>(default, [1.0]));
        AssertRefused<ArgumentException>("not finite", () => Box(0, double.PositiveInfinity));
        AssertRefused<ArgumentException>("degree 1 is NaN", () => Fun.FromLegendre([1, double.NaN], 0.0, 1.0));
        AssertRefused<ArgumentException>("no coefficients", () => Fun.FromChebyshev(Array.Empty<double>(), 0.0, 1.0));
        AssertRefused<ArgumentException>("imaginary", () => new Piece<double>(new(0, 1), [1.0], [1.0, 2]));
        AssertRefused<ArgumentException>("overlap", () => Joined(Box(0, 1), Box(1 - 1e-9, 2)));
        AssertRefused<ArgumentException>("at least one", () => Joined());
        AssertRefused<ArgumentException>("different intervals", () => Box(0, 1) + Box(0, 1 + 1e-9));
        AssertRefused<ArgumentException>("not within", () => Steps.Restrict(new(-1, 1)));
        AssertRefused<ArgumentException>("NaN", () => Steps * double.NaN);
        AssertRefused<InvalidOperationException>("complex", () => (Steps * I)[0]);
        AssertRefused<DivideByZeroException>("zero", () => Steps / 0);
        AssertRefused<NumericalException>("overflows", () => Steps * 1e308);
    }

    [Fact]
    public void LimitsAreCheckedBeforeTheWork()
    {
        static double Never(double x) => throw new InvalidOperationException();
        var tooHigh = new ApproximationOptions<double> { MaxDegree = 1 << 30 };
        IEnumerable<Piece<double>> endless = Enumerable.Repeat(Steps.Pieces[0], int.MaxValue);
        AssertRefused<ArgumentException>("limit", () => Fun.Interpolate(Never, 0.0, 1.0, 2_000_000_000));
        AssertRefused<ArgumentException>("negative", () => Fun.Interpolate(Never, 0.0, 1.0, -1));
        AssertRefused<ArgumentException>("limit", () => Fun.Approximate(Never, 0.0, 1.0, tooHigh));
        AssertRefused<ArgumentException>("limit", () => Fun.FromPieces(endless));
    }
}
